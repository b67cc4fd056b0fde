using Iced.Intel;
using MiniKernel.Vm.Cpu;

namespace MiniKernel.Vm.Instructions.Common;

/// <summary>Instructions that find, test or change one bit, of an operand or of the flags.</summary>
internal sealed class SingleBits<TCpu, T> : Semantics<TCpu, T> where TCpu : ICpu<T> where T : IValue<T>
{
    /// <summary>bt, bts, btr and btc. With a register for the bit's number, a memory operand is the start of a bit string.</summary>
    public static void TestBit(TCpu cpu)
    {
        bool inString = cpu.Operation.First.Kind == OperandKind.Memory && cpu.Operation.Second.Kind == OperandKind.Register;
        T address = cpu.Address + ((T.Signed(cpu.Second, cpu.Bits) & -cpu.Bits) >> 3);
        T value = inString ? cpu.Load(address, cpu.Bits) : cpu.First;
        T number = cpu.Second & (cpu.Bits - 1), mask = (T)1 << number;
        if (cpu.Operation.Mnemonic != Mnemonic.Bt)
        {
            T changed = cpu.Operation.Mnemonic switch
            {
                Mnemonic.Bts => value | mask,
                Mnemonic.Btr => value ^ (value & mask),
                _ => value ^ mask,
            };
            if (inString)
            {
                cpu.Store(address, cpu.Bits, changed);
            }
            else
            {
                cpu.First = changed;
            }
        }

        SetCarry(cpu, Bit(value, number));
    }

    public static void Bsf(TCpu cpu)
    {
        T value = cpu.Second;
        Found(cpu, value, T.Log2(value & (0 - value)));
    }

    public static void Bsr(TCpu cpu)
    {
        T value = cpu.Second;
        Found(cpu, value, T.Log2(value));
    }

    public static void Setcc(TCpu cpu) => cpu.First = cpu.Condition;

    public static void Stc(TCpu cpu) => SetCarry(cpu, 1);

    public static void Clc(TCpu cpu) => SetCarry(cpu, 0);

    public static void Cmc(TCpu cpu) => SetCarry(cpu, Not(Carry(cpu)));

    public static void Std(TCpu cpu) => cpu[Slot.Direction] = -1;

    public static void Cld(TCpu cpu) => cpu[Slot.Direction] = 1;

    /// <summary>With no bit set, ZF says so and the destination keeps its value.</summary>
    private static void Found(TCpu cpu, T searched, T number)
    {
        cpu.First = T.Select(T.Equal(searched, 0), cpu.First, number);
        SetResultFlags(cpu, searched, 0, 0);
    }
}
