using System.Numerics;
using System.Runtime.CompilerServices;
using MiniKernel.Vm.Cpu.Floats;

namespace MiniKernel.Vm.Cpu;

/// <summary>The x87's registers: a stack of eight 80-bit numbers, and its control, status and tag words.</summary>
public sealed class Fpu
{
    internal const int C0 = 0x100, C1 = 0x200, C2 = 0x400, C3 = 0x4000, ExceptionBits = 0x3F;

    private const int TopPosition = 11, ErrorSummary = 0x8080;
    private const int ValidTag = 0, ZeroTag = 1, SpecialTag = 2, EmptyTag = 3;

    private NumberArray _numbers;
    private int _top;
    private int _occupied;

    internal Fpu() => Initialize();

    /// <summary>Whether any x87 instruction has run.</summary>
    public bool Used { get; internal set; }

    public ushort ControlWord
    {
        get;
        internal set
        {
            field = value;
            Rounding.Mode = (RoundingMode)((value >> 10) & 3);
            Rounding.Precision = ((value >> 8) & 3) switch { 0 => 24, 2 => 53, _ => 64 };
        }
    }

    public ushort StatusWord
    {
        get => (ushort)((int)Rounding.Raised | Conditions | (_top << TopPosition) | (HasUnmaskedException ? ErrorSummary : 0));
        internal set
        {
            Rounding.Raised = (FloatExceptions)(value & ExceptionBits);
            (Conditions, _top) = (value & (C0 | C1 | C2 | C3), (value >> TopPosition) & 7);
        }
    }

    /// <summary>Two bits for each physical register: valid, zero, special or empty.</summary>
    public ushort TagWord
    {
        get
        {
            int tags = 0;
            for (int i = 0; i < 8; i++)
            {
                Float80 number = _numbers[i];
                int tag = (_occupied & (1 << i)) == 0 ? EmptyTag : number.IsZero ? ZeroTag : number.IsNormal ? ValidTag : SpecialTag;
                tags |= tag << (2 * i);
            }

            return (ushort)tags;
        }

        internal set
        {
            _occupied = 0;
            for (int i = 0; i < 8; i++)
            {
                _occupied |= ((value >> (2 * i)) & 3) == EmptyTag ? 0 : 1 << i;
            }
        }
    }

    /// <summary>How many registers hold a number.</summary>
    public int Depth => BitOperations.PopCount((uint)_occupied);

    /// <summary>The condition codes, at their places in the status word.</summary>
    internal int Conditions { get; set; }

    internal Rounding Rounding { get; } = new();

    private bool HasUnmaskedException => ((int)Rounding.Raised & ~ControlWord & ExceptionBits) != 0;

    /// <summary>ST(i), rounded to a double.</summary>
    public double this[int i] => IeeeFormat.ToDouble(At(i));

    /// <summary>ST(i) as it would be stored in memory: ten bytes.</summary>
    public byte[] Bytes(int i)
    {
        byte[] bytes = new byte[Float80.Size];
        At(i).Write(bytes);
        return bytes;
    }

    /// <summary>Replaces the whole state, for a debugger. The stack is ST(0) to ST(7), each as <see cref="Bytes"/> gives it.</summary>
    public void Load(ushort control, ushort status, ushort tags, IReadOnlyList<byte[]> stack)
    {
        (Used, ControlWord, StatusWord, TagWord) = (true, control, status, tags);
        for (int i = 0; i < stack.Count; i++)
        {
            At(i) = Float80.Read(stack[i]);
        }
    }

    internal ref Float80 At(int i) => ref _numbers[(_top + i) & 7];

    internal bool IsEmpty(int i) => (_occupied & MaskOf(i)) == 0;

    internal void Set(int i, Float80 number)
    {
        At(i) = number;
        _occupied |= MaskOf(i);
    }

    internal void Free(int i) => _occupied &= ~MaskOf(i);

    internal void Rotate(int by) => _top = (_top + by) & 7;

    /// <summary>As under QEMU, a ninth number replaces the first, and an empty register reads as what it last held.</summary>
    internal void Push(Float80 number)
    {
        Rotate(-1);
        Set(0, number);
    }

    internal void Pop()
    {
        Free(0);
        Rotate(1);
    }

    /// <summary>Empty, with all exceptions masked, rounding to nearest at full precision.</summary>
    internal void Initialize() => (ControlWord, StatusWord, _occupied) = (0x37F, 0, 0);

    internal void CopyFrom(Fpu other)
    {
        // Most programs never use the x87, and two unused ones are alike.
        if (Used || other.Used)
        {
            _numbers = other._numbers;
            (Used, ControlWord, StatusWord, _occupied) = (other.Used, other.ControlWord, other.StatusWord, other._occupied);
        }
    }

    private int MaskOf(int i) => 1 << ((_top + i) & 7);

    [InlineArray(8)]
    private struct NumberArray
    {
        private Float80 _first;
    }
}
