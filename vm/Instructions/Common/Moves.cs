using MiniKernel.Vm.Cpu;

namespace MiniKernel.Vm.Instructions.Common;

internal sealed class Moves<TCpu, T> : Semantics<TCpu, T> where TCpu : ICpu<T> where T : IValue<T>
{
    public static void Nop(TCpu _)
    {
    }

    /// <summary>Also movzx, as every read is zero-extended.</summary>
    public static void Mov(TCpu cpu) => cpu.First = cpu.Second;

    public static void Movsx(TCpu cpu) => cpu.First = T.Signed(cpu.Second, cpu.Operation.Second.Bits);

    public static void Cmov(TCpu cpu) => cpu.First = T.Select(cpu.Condition, cpu.Second, cpu.First);

    public static void Lea(TCpu cpu) => cpu.First = cpu.Address;

    public static void Xchg(TCpu cpu)
    {
        T first = cpu.First;
        cpu.First = cpu.Second;
        cpu.Second = first;
    }

    public static void Xlat(TCpu cpu)
    {
        T offset = Unsigned(cpu[Slot.Ebx] + Unsigned(cpu[Slot.Eax], 8), cpu.Operation.AddressBits);
        SetLow(cpu, Slot.Eax, 8, cpu.Load(cpu[cpu.Operation.Segment] + offset, 8));
    }

    public static void Push(TCpu cpu) => Push(cpu, cpu.First);

    /// <summary>The register comes last, so that pop esp leaves what was popped.</summary>
    public static void PopRegister(TCpu cpu)
    {
        T top = cpu[Slot.Esp], value = cpu.Load(top, cpu.Bits);
        cpu[Slot.Esp] = top + (cpu.Bits >> 3);
        cpu.First = value;
    }

    /// <summary>The store comes first, as it may fault.</summary>
    public static void PopMemory(TCpu cpu)
    {
        cpu.First = cpu.Load(cpu[Slot.Esp], cpu.Bits);
        cpu[Slot.Esp] += cpu.Bits >> 3;
    }

    public static void Leave(TCpu cpu)
    {
        T frame = cpu[Slot.Ebp];
        SetLow(cpu, Slot.Ebp, cpu.Bits, cpu.Load(frame, cpu.Bits));
        cpu[Slot.Esp] = frame + (cpu.Bits >> 3);
    }
}
