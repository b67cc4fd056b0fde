using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MiniKernel.Vm.Cpu;

/// <summary>An instruction that is being interpreted, and the way to its operands. EIP has already been moved past it.</summary>
internal readonly struct Context(Core core, Operation operation)
{
    public readonly Core Core = core;
    public readonly Operation Operation = operation;

    public Registers Registers => Core.Registers;

    public Mmu Mmu => Core.Mmu;

    /// <summary>Where the memory operand is.</summary>
    public uint Address
    {
        [MethodImpl(AggressiveInlining)]
        get => this[Operation.Segment] + (Operation.AddressBits == 32 ? Offset : (ushort)Offset);
    }

    /// <summary>The same, given that the address has 32 bits and no segment.</summary>
    public uint Offset
    {
        [MethodImpl(AggressiveInlining)]
        get => this[Operation.Base] + (this[Operation.Index] << Operation.Scale) + Operation.Displacement;
    }

    public ref uint this[Slot slot]
    {
        [MethodImpl(AggressiveInlining)]
        get => ref Unsafe.Add(ref Registers.Slots[0], (uint)slot);
    }

    /// <summary>The 32 bits that start at a register operand.</summary>
    [MethodImpl(AggressiveInlining)]
    public ref uint Register(in Operand operand) => ref Unsafe.AddByteOffset(ref Registers.Slots[0], operand.Value);

    [MethodImpl(AggressiveInlining)]
    public uint Read(in Operand operand)
    {
        if (operand.Kind == OperandKind.Memory)
        {
            return Mmu.Load(Address, operand.Bits);
        }

        if (operand.Kind == OperandKind.Constant)
        {
            return operand.Value;
        }

        ref uint register = ref Register(operand);
        return operand.Bits == 8 ? Unsafe.As<uint, byte>(ref register)
            : operand.Bits == 16 ? Unsafe.As<uint, ushort>(ref register)
            : register;
    }

    [MethodImpl(AggressiveInlining)]
    public void Write(in Operand operand, uint value)
    {
        if (operand.Kind == OperandKind.Memory)
        {
            Mmu.Store(Address, operand.Bits, value);
        }
        else if (operand.Bits == 8)
        {
            Unsafe.As<uint, byte>(ref Register(operand)) = (byte)value;
        }
        else if (operand.Bits == 16)
        {
            Unsafe.As<uint, ushort>(ref Register(operand)) = (ushort)value;
        }
        else
        {
            Register(operand) = value;
        }
    }
}
