namespace MiniKernel.Vm.Devices;

/// <summary>Counter 0 of the 8254. The divisor is 0 until one has been written.</summary>
public readonly record struct PitState(int Mode, int Divisor, int Count);

/// <summary>
/// Counter 0 of an 8254 timer, counting in binary, in modes 0 (one shot), 2 (rate generator) and 3 (square wave).
/// Its input clock is tied to the CPU's: 1193 pulses take exactly one tick's cycles.
/// </summary>
public sealed class Pit
{
    public const ushort CounterPort = 0x40;
    public const ushort ControlPort = 0x43;

    /// <summary>The PC's timer counts at 1.193 MHz.</summary>
    public const int PulsesPerMillisecond = 1193;

    private const int OneShot = 0, RateGenerator = 2, SquareWave = 3;
    private const int Latch = 0, LowByte = 1, HighByte = 2, LowThenHigh = 3;
    private const int FullCount = 0x10000;

    private readonly long _cyclesPerTick;
    private int _mode;
    private int _access = LowThenHigh;
    private int _divisor;
    private int _nextDivisor;
    private int? _writtenLowByte;
    private int? _latched;
    private bool _readsHighByte;

    // The count runs out between two cycles in general: this many 1193rds of a cycle before _expiry.
    private long _expiry;
    private long _earlyBy;

    internal Pit(int cyclesPerTick) => _cyclesPerTick = cyclesPerTick;

    /// <summary>The cycle at which the output next rises.</summary>
    internal long NextEdge { get; private set; } = long.MaxValue;

    private bool IsPeriodic => _mode is RateGenerator or SquareWave;

    internal PitState StateAt(long now) => new(_mode, _divisor, CountAt(now));

    /// <summary>Moves past every edge up to now.</summary>
    internal void PassEdges(long now)
    {
        if (!IsPeriodic)
        {
            NextEdge = long.MaxValue;
            return;
        }

        // Many periods go by at once only while nobody takes the interrupt, or if they are shorter than a cycle.
        _divisor = _nextDivisor;
        if (now > _expiry || _earlyBy >= _divisor * _cyclesPerTick)
        {
            _earlyBy = (long)(SinceExpiry(now) % (_divisor * _cyclesPerTick));
            _expiry = now;
        }

        CountDown();
    }

    internal void WriteControl(byte control, long now)
    {
        int counter = control >> 6, access = (control >> 4) & 3, mode = (control >> 1) & 7;
        if (counter != 0)
        {
            return;
        }

        if (access == Latch)
        {
            _latched ??= CountAt(now);
            return;
        }

        // Modes 6 and 7 are other names for 2 and 3. The counter stops until it is given a count.
        (_access, _mode, _divisor) = (access, mode > 5 ? mode - 4 : mode, 0);
        (_writtenLowByte, _latched, _readsHighByte) = (null, null, false);
        NextEdge = long.MaxValue;
    }

    internal void WriteCount(byte value, long now)
    {
        if (_access == LowThenHigh && _writtenLowByte is null)
        {
            _writtenLowByte = value;
            return;
        }

        int count = _access == LowByte ? value : (value << 8) | (_writtenLowByte ?? 0);
        _writtenLowByte = null;
        _nextDivisor = count == 0 ? FullCount : count;

        // A periodic counter that is running finishes its period first.
        if (_mode == OneShot || (IsPeriodic && _divisor == 0))
        {
            (_divisor, _expiry, _earlyBy) = (_nextDivisor, now, 0);
            CountDown();
        }
    }

    internal byte ReadCount(long now)
    {
        int count = _latched ?? CountAt(now);
        bool high = _access == HighByte || _readsHighByte;
        _readsHighByte = _access == LowThenHigh && !_readsHighByte;
        _latched = _readsHighByte ? _latched : null;
        return (byte)(high ? count >> 8 : count);
    }

    private void CountDown()
    {
        long left = (_divisor * _cyclesPerTick) - _earlyBy;
        long cycles = (left + PulsesPerMillisecond - 1) / PulsesPerMillisecond;
        _earlyBy = (cycles * PulsesPerMillisecond) - left;
        NextEdge = _expiry = Math.Min(_expiry, long.MaxValue - cycles) + cycles;
    }

    /// <summary>In 1193rds of a cycle; negative while the count is still running.</summary>
    private Int128 SinceExpiry(long now) => ((Int128)(now - _expiry) * PulsesPerMillisecond) + _earlyBy;

    private int CountAt(long now)
    {
        if (_divisor == 0)
        {
            return 0;
        }

        Int128 ahead = -SinceExpiry(now);
        int pulses = (int)((ahead > 0 ? ahead + _cyclesPerTick - 1 : ahead) / _cyclesPerTick % FullCount);

        // A square wave counts down by twos, once for each half of the period.
        return (ushort)(_mode == SquareWave ? 2 * (pulses > _divisor / 2 ? pulses - ((_divisor + 1) / 2) : pulses) : pulses);
    }
}
