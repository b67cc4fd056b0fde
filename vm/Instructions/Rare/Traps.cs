using MiniKernel.Vm.Cpu;

namespace MiniKernel.Vm.Instructions.Rare;

/// <summary>Instructions that call the kernel, and those that user code may not run.</summary>
internal static class Traps
{
    public static void Invalid(Context _) => throw new FaultException(Vector.InvalidOpcode);

    public static void Privileged(Context _) => throw new FaultException(Vector.GeneralProtection);

    /// <summary>Linux opens three gates to user code.</summary>
    public static void Int(Context context)
    {
        var vector = (Vector)context.Operation.First.Value;
        context.Core.Raised = vector is Vector.SystemCall or Vector.Int3 or Vector.Overflow
            ? vector
            : throw new FaultException(Vector.GeneralProtection);
    }

    public static void Int1(Context context) => context.Core.Raised = Vector.Debug;

    public static void Int3(Context context) => context.Core.Raised = Vector.Int3;

    public static void Into(Context context) =>
        context.Core.Raised = (context.Registers.Eflags & StatusFlags.Overflow) != 0 ? Vector.Overflow : Vector.None;

    public static void Bound(Context context)
    {
        int bits = context.Operation.Bits;
        int index = Signed(context.Read(context.Operation.First));
        int lowest = Signed(context.Mmu.Load(context.Address, bits));
        int highest = Signed(context.Mmu.Load(context.Address + (uint)(bits / 8), bits));
        if (index < lowest || index > highest)
        {
            throw new FaultException(Vector.BoundRange);
        }

        int Signed(uint value) => bits == 16 ? (short)value : (int)value;
    }
}
