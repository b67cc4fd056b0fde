using MiniKernel.Vm.Cpu;
using static Iced.Intel.Mnemonic;

namespace MiniKernel.Vm.Instructions.X87;

/// <summary>The table of floating-point instructions. An exception only sets its flag, masked or not, as under QEMU.</summary>
internal static unsafe class X87Instructions
{
    /// <summary>What an instruction does, or null if it is not the x87's.</summary>
    public static delegate*<Context, void> Of(Operation operation) => operation.Mnemonic switch
    {
        Fld or Fild or Fbld => &Transfers.Load,
        Fst or Fist => &Transfers.Store,
        Fstp or Fstpnce or Fistp or Fbstp => &Transfers.StoreAndPop,
        Fld1 or Fldz or Fldpi or Fldl2e or Fldl2t or Fldlg2 or Fldln2 => &Transfers.LoadConstant,
        Fxch => &Transfers.Exchange,
        Fcmovb or Fcmovbe or Fcmove or Fcmovu or Fcmovnb or Fcmovnbe or Fcmovne or Fcmovnu => &Transfers.MoveIf,

        Fadd or Faddp or Fiadd => &Calculations.Add,
        Fmul or Fmulp or Fimul => &Calculations.Multiply,
        Fsub or Fsubp or Fisub => &Calculations.Subtract,
        Fsubr or Fsubrp or Fisubr => &Calculations.SubtractReversed,
        Fdiv or Fdivp or Fidiv => &Calculations.Divide,
        Fdivr or Fdivrp or Fidivr => &Calculations.DivideReversed,
        Fabs or Fchs or Fsqrt or Frndint or Fscale or F2xm1 => &Calculations.ReplaceTop,
        Fyl2x or Fyl2xp1 or Fpatan => &Calculations.CombineTopTwo,
        Fsin or Fcos or Fsincos or Fptan => &Calculations.Trigonometry,
        Fprem or Fprem1 => &Calculations.Remainder,
        Fxtract => &Calculations.Extract,

        Fcom or Fcomp or Fcompp or Ficom or Ficomp or Fucom or Fucomp or Fucompp or Ftst => &Comparisons.IntoStatusWord,
        Fcomi or Fcomip or Fucomi or Fucomip => &Comparisons.IntoFlags,
        Fxam => &Comparisons.Examine,

        Fldcw or Fnstcw or Fnstsw or Fnclex or Fninit or Ffree or Ffreep or Fincstp or Fdecstp => &Controls.Adjust,
        Wait or Fnop or Fneni or Fndisi or Fnsetpm => &Controls.Adjust,
        Fnstenv or Fnsave => &Controls.Save,
        Fldenv or Frstor => &Controls.Restore,
        _ => null,
    };
}
