using Iced.Intel;
using MiniKernel.Vm.Cpu;

namespace MiniKernel.Vm.Instructions.Common;

internal sealed class Branches<TCpu, T> : Semantics<TCpu, T> where TCpu : ICpu<T> where T : IValue<T>
{
    public static void Jmp(TCpu cpu) => cpu.Jump(cpu.First);

    public static void Jcc(TCpu cpu) => cpu.JumpIf(cpu.Condition, cpu.Operation.First.Value);

    public static void Jecxz(TCpu cpu) =>
        cpu.JumpIf(T.Equal(Unsigned(cpu[Slot.Ecx], cpu.Operation.AddressBits), 0), cpu.Operation.First.Value);

    /// <summary>loop, loope and loopne.</summary>
    public static void Loop(TCpu cpu)
    {
        T count = Unsigned(cpu[Slot.Ecx] - 1, cpu.Operation.AddressBits), goesOn = Not(T.Equal(count, 0));
        SetLow(cpu, Slot.Ecx, cpu.Operation.AddressBits, count);
        cpu.JumpIf(cpu.Operation.Condition == ConditionCode.None ? goesOn : goesOn & cpu.Condition, cpu.Operation.First.Value);
    }

    public static void Call(TCpu cpu)
    {
        T target = cpu.First;
        Push(cpu, cpu.Operation.NextAddress);
        cpu.Jump(target);
    }

    public static void Ret(TCpu cpu)
    {
        T top = cpu[Slot.Esp], target = cpu.Load(top, cpu.Bits);
        cpu[Slot.Esp] = top + ((cpu.Bits >> 3) + cpu.Operation.First.Value);
        cpu.Jump(target);
    }
}
