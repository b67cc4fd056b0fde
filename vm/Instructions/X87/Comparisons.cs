using Iced.Intel;
using MiniKernel.Vm.Cpu;
using MiniKernel.Vm.Cpu.Floats;

namespace MiniKernel.Vm.Instructions.X87;

internal static class Comparisons
{
    public static void IntoStatusWord(Context context)
    {
        Fpu fpu = context.UseFpu();
        Mnemonic mnemonic = context.Operation.Mnemonic;
        bool popsBoth = mnemonic is Mnemonic.Fcompp or Mnemonic.Fucompp;
        Float80 other = mnemonic == Mnemonic.Ftst ? Float80.Zero(false) : popsBoth ? fpu.At(1) : context.ReadNumber(fpu);
        bool quiet = mnemonic is Mnemonic.Fucom or Mnemonic.Fucomp or Mnemonic.Fucompp;
        Ordering ordering = fpu.Rounding.Compare(fpu.At(0), other, quiet);

        // fnstsw and sahf bring C0, C2 and C3 to CF, PF and ZF.
        fpu.Conditions = (fpu.Conditions & Fpu.C1) | (int)(FlagsOf(ordering) << 8);
        for (int pops = popsBoth ? 2 : mnemonic is Mnemonic.Fcomp or Mnemonic.Ficomp or Mnemonic.Fucomp ? 1 : 0; pops > 0; pops--)
        {
            fpu.Pop();
        }
    }

    public static void IntoFlags(Context context)
    {
        Fpu fpu = context.UseFpu();
        Mnemonic mnemonic = context.Operation.Mnemonic;
        bool quiet = mnemonic is Mnemonic.Fucomi or Mnemonic.Fucomip;
        context.Registers.Status.Bits = FlagsOf(fpu.Rounding.Compare(fpu.At(0), context.ReadNumber(fpu), quiet));
        if (mnemonic is Mnemonic.Fcomip or Mnemonic.Fucomip)
        {
            fpu.Pop();
        }
    }

    public static void Examine(Context context)
    {
        Fpu fpu = context.UseFpu();
        Float80 top = fpu.At(0);
        int kind = fpu.IsEmpty(0) ? Fpu.C3 | Fpu.C0
            : top.IsMalformed ? 0
            : top.IsNaN ? Fpu.C0
            : top.IsInfinite ? Fpu.C2 | Fpu.C0
            : top.IsNormal ? Fpu.C2
            : top.IsZero ? Fpu.C3
            : Fpu.C3 | Fpu.C2;
        fpu.Conditions = kind | (top.IsNegative ? Fpu.C1 : 0);
    }

    private static uint FlagsOf(Ordering ordering) => ordering switch
    {
        Ordering.Greater => 0,
        Ordering.Less => StatusFlags.Carry,
        Ordering.Equal => StatusFlags.Zero,
        _ => StatusFlags.Carry | StatusFlags.Parity | StatusFlags.Zero,
    };
}
