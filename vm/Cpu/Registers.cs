using System.Runtime.CompilerServices;

namespace MiniKernel.Vm.Cpu;

/// <summary>
/// The 32-bit words that instructions name by number: the general registers in encoding order, then three that are hidden.
/// </summary>
internal enum Slot
{
    Eax,
    Ecx,
    Edx,
    Ebx,
    Esp,
    Ebp,
    Esi,
    Edi,

    /// <summary>Always 0. It stands for a missing base or index.</summary>
    Zero,
    GsBase,

    /// <summary>The direction flag, as the step of a string instruction: 1 or -1.</summary>
    Direction,
}

/// <summary>All that a context switch saves. A new one is in the state in which Linux starts a program.</summary>
public sealed class Registers
{
    internal const ushort UserCode = 0x23, UserData = 0x2B;
    internal const uint DirectionFlag = 0x400;

    // Bit 1 and IF are always set. User code can change NT, AC and ID, which have no effect here.
    private const uint FixedFlags = 0x202, InertFlags = 0x244000;

    internal SlotArray Slots;
    internal StatusFlags Status;
    internal SelectorArray Selectors;
    private uint _inertFlags;

    public Registers()
    {
        Eflags = 0;
        Cs = UserCode;
        Ds = Es = Ss = UserData;
    }

    public uint Eax { get => Slots[0]; set => Slots[0] = value; }
    public uint Ecx { get => Slots[1]; set => Slots[1] = value; }
    public uint Edx { get => Slots[2]; set => Slots[2] = value; }
    public uint Ebx { get => Slots[3]; set => Slots[3] = value; }
    public uint Esp { get => Slots[4]; set => Slots[4] = value; }
    public uint Ebp { get => Slots[5]; set => Slots[5] = value; }
    public uint Esi { get => Slots[6]; set => Slots[6] = value; }
    public uint Edi { get => Slots[7]; set => Slots[7] = value; }
    public uint Eip { get; set; }

    public uint Eflags
    {
        get => FixedFlags | _inertFlags | Status.Bits | (Slots[(int)Slot.Direction] == 1 ? 0 : DirectionFlag);
        set
        {
            _inertFlags = value & InertFlags;
            Status.Bits = value;
            Slots[(int)Slot.Direction] = (value & DirectionFlag) == 0 ? 1 : uint.MaxValue;
        }
    }

    public ushort Es { get => Selectors[0]; set => Selectors[0] = value; }
    public ushort Cs { get => Selectors[1]; set => Selectors[1] = value; }
    public ushort Ss { get => Selectors[2]; set => Selectors[2] = value; }
    public ushort Ds { get => Selectors[3]; set => Selectors[3] = value; }
    public ushort Fs { get => Selectors[4]; set => Selectors[4] = value; }
    public ushort Gs { get => Selectors[5]; set => Selectors[5] = value; }

    /// <summary>Added to addresses with a gs prefix: the thread's local storage. Every other segment starts at 0.</summary>
    public uint GsBase { get => Slots[(int)Slot.GsBase]; set => Slots[(int)Slot.GsBase] = value; }

    public Fpu Fpu { get; } = new();

    /// <summary>EAX, ECX, EDX, EBX, ESP, EBP, ESI, EDI.</summary>
    public uint this[int number] { get => Slots[..8][number]; set => Slots[..8][number] = value; }

    public void CopyFrom(Registers other)
    {
        Slots = other.Slots;
        Status = other.Status;
        Selectors = other.Selectors;
        Eip = other.Eip;
        _inertFlags = other._inertFlags;
        Fpu.CopyFrom(other.Fpu);
    }

    [InlineArray((int)Slot.Direction + 1)]
    internal struct SlotArray
    {
        private uint _first;
    }

    [InlineArray(6)]
    internal struct SelectorArray
    {
        private ushort _first;
    }
}
