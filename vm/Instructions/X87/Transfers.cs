using Iced.Intel;
using MiniKernel.Vm.Cpu;
using MiniKernel.Vm.Cpu.Floats;

namespace MiniKernel.Vm.Instructions.X87;

internal static class Transfers
{
    public static void Load(Context context)
    {
        Fpu fpu = context.UseFpu();
        fpu.Push(context.ReadNumber(fpu));
    }

    public static void Store(Context context)
    {
        Fpu fpu = context.UseFpu();
        if (context.Operation.First.Kind == OperandKind.X87Register)
        {
            fpu.Set((int)context.Operation.First.Value, fpu.At(0));
        }
        else
        {
            context.WriteNumber(fpu, fpu.At(0));
        }
    }

    public static void StoreAndPop(Context context)
    {
        Store(context);
        context.Registers.Fpu.Pop();
    }

    /// <summary>The constants are rounded like any result, but raise no exception.</summary>
    public static void LoadConstant(Context context)
    {
        Fpu fpu = context.UseFpu();
        FloatExceptions raised = fpu.Rounding.Raised;
        fpu.Push(fpu.Rounding.Round(context.Operation.Mnemonic switch
        {
            Mnemonic.Fldz => 0,
            Mnemonic.Fld1 => 1,
            Mnemonic.Fldpi => Transcendentals.Pi,
            Mnemonic.Fldl2e => Transcendentals.Log2OfE,
            Mnemonic.Fldl2t => Transcendentals.Log2Of10,
            Mnemonic.Fldlg2 => Transcendentals.Log10Of2,
            _ => Transcendentals.Ln2,
        }));
        fpu.Rounding.Raised = raised;
    }

    public static void Exchange(Context context)
    {
        Fpu fpu = context.UseFpu();
        int other = (int)context.Operation.Last.Value;
        (fpu.At(0), fpu.At(other)) = (fpu.At(other), fpu.At(0));
    }

    public static void MoveIf(Context context)
    {
        Fpu fpu = context.UseFpu();
        Mnemonic mnemonic = context.Operation.Mnemonic;
        uint tested = mnemonic switch
        {
            Mnemonic.Fcmovb or Mnemonic.Fcmovnb => StatusFlags.Carry,
            Mnemonic.Fcmove or Mnemonic.Fcmovne => StatusFlags.Zero,
            Mnemonic.Fcmovu or Mnemonic.Fcmovnu => StatusFlags.Parity,
            _ => StatusFlags.Carry | StatusFlags.Zero,
        };
        if (context.Registers.Status.Has(tested) == mnemonic is Mnemonic.Fcmovb or Mnemonic.Fcmove or Mnemonic.Fcmovu or Mnemonic.Fcmovbe)
        {
            fpu.At(0) = context.ReadNumber(fpu);
        }
    }
}
