using System.Numerics;

namespace MiniKernel.Vm.Devices;

/// <summary>The 8259's request, mask and in-service registers, a bit for each IRQ, and the vector of IRQ 0.</summary>
public readonly record struct PicState(byte Irr, byte Imr, byte Isr, byte VectorBase);

/// <summary>An 8259A interrupt controller: edge-triggered and fully nested, so IRQ 0 has the highest priority.</summary>
public sealed class Pic
{
    public const ushort CommandPort = 0x20;
    public const ushort DataPort = 0x21;
    public const byte EndOfInterrupt = 0x20;

    private const int Icw1 = 0x10, Icw1Single = 0x02, Icw1NeedsIcw4 = 0x01, Icw4AutomaticEoi = 0x02;
    private const int Ocw3 = 0x08, Ocw3SelectsRegister = 0x02, Ocw3ReadsIsr = 0x01, Ocw2Specific = 0x40;

    private int _requested;
    private int _masked = 0xFF;
    private int _inService;
    private int _vectorBase;
    private Words _awaited;
    private bool _automaticEoi;
    private bool _readsInService;

    internal Pic()
    {
    }

    /// <summary>The initialization words that follow ICW1 on the data port, in this order.</summary>
    [Flags]
    private enum Words
    {
        None = 0,
        Icw2 = 1,
        Icw3 = 2,
        Icw4 = 4,
    }

    internal PicState State => new((byte)_requested, (byte)_masked, (byte)_inService, (byte)_vectorBase);

    /// <summary>The INT pin.</summary>
    internal bool IsInterrupting => Deliverable != 0;

    /// <summary>Requests that are not masked and outrank everything in service.</summary>
    private int Deliverable => _awaited == Words.None ? _requested & ~_masked & (Highest(_inService) - 1) : 0;

    internal bool IsRequested(int irq) => (_requested & (1 << irq)) != 0;

    internal void Request(int irq) => _requested |= 1 << irq;

    /// <summary>The CPU takes the interrupt: it goes from requested to in service, and its vector is the answer.</summary>
    internal int Acknowledge()
    {
        int line = Highest(Deliverable);
        _requested &= ~line;
        _inService |= _automaticEoi ? 0 : line;
        return _vectorBase + BitOperations.TrailingZeroCount(line);
    }

    internal byte Read(ushort port) => (byte)(port == DataPort ? _masked : _readsInService ? _inService : _requested);

    internal void WriteCommand(byte command)
    {
        if ((command & Icw1) != 0)
        {
            _awaited = Words.Icw2 | ((command & Icw1Single) == 0 ? Words.Icw3 : 0) | ((command & Icw1NeedsIcw4) != 0 ? Words.Icw4 : 0);
            _requested = _masked = _inService = 0;
            _automaticEoi = _readsInService = false;
        }
        else if ((command & Ocw3) != 0)
        {
            _readsInService = (command & Ocw3SelectsRegister) != 0 ? (command & Ocw3ReadsIsr) != 0 : _readsInService;
        }
        else if ((command & EndOfInterrupt) != 0)
        {
            _inService &= ~((command & Ocw2Specific) != 0 ? 1 << (command & 7) : Highest(_inService));
        }
    }

    internal void WriteData(byte value)
    {
        var word = (Words)Highest((int)_awaited);
        _awaited &= ~word;
        switch (word)
        {
            case Words.None:
                _masked = value;
                break;
            case Words.Icw2:
                _vectorBase = value & 0xF8;
                break;
            case Words.Icw4:
                _automaticEoi = (value & Icw4AutomaticEoi) != 0;
                break;
        }
    }

    /// <summary>The lowest set bit, which has the highest priority.</summary>
    private static int Highest(int lines) => lines & -lines;
}
