using Iced.Intel;
using MiniKernel.Vm.Cpu;
using static Iced.Intel.Mnemonic;

namespace MiniKernel.Vm.Instructions.Common;

/// <summary>The table of the instructions that both the interpreter and the compiler know.</summary>
internal static unsafe class Meanings<TCpu, T> where TCpu : ICpu<T> where T : IValue<T>
{
    /// <summary>What an instruction does, or null if it is not a common one.</summary>
    public static delegate*<TCpu, void> Of(Operation operation) => !operation.IsPlain ? null : operation.Mnemonic switch
    {
        Mov or Movzx => &Moves<TCpu, T>.Mov,
        Movsx => &Moves<TCpu, T>.Movsx,
        >= Cmova and <= Cmovs => &Moves<TCpu, T>.Cmov,
        Lea => &Moves<TCpu, T>.Lea,
        Xchg => &Moves<TCpu, T>.Xchg,
        Xlatb => &Moves<TCpu, T>.Xlat,
        Push => &Moves<TCpu, T>.Push,
        Pop when operation.First.Kind == OperandKind.Memory => &Moves<TCpu, T>.PopMemory,
        Pop => &Moves<TCpu, T>.PopRegister,
        Leave => &Moves<TCpu, T>.Leave,

        // Later processors gave these a meaning, in encodings that the Pentium II ignores.
        Nop or Reservednop or Pause or Endbr32 or Endbr64 or Rdsspd or Cldemote
            or Prefetchnta or Prefetcht0 or Prefetcht1 or Prefetcht2 => &Moves<TCpu, T>.Nop,

        Add => &Arithmetic<TCpu, T>.Add,
        Adc => &Arithmetic<TCpu, T>.Adc,
        Sub => &Arithmetic<TCpu, T>.Sub,
        Sbb => &Arithmetic<TCpu, T>.Sbb,
        Neg => &Arithmetic<TCpu, T>.Neg,
        Cmp => &Arithmetic<TCpu, T>.Cmp,
        Inc => &Arithmetic<TCpu, T>.Inc,
        Dec => &Arithmetic<TCpu, T>.Dec,
        And => &Arithmetic<TCpu, T>.And,
        Or => &Arithmetic<TCpu, T>.Or,
        Xor => &Arithmetic<TCpu, T>.Xor,
        Not => &Arithmetic<TCpu, T>.Not,
        Test => &Arithmetic<TCpu, T>.Test,
        Xadd => &Arithmetic<TCpu, T>.Xadd,
        Cmpxchg => &Arithmetic<TCpu, T>.Cmpxchg,

        Mul => &Products<TCpu, T>.Mul,
        Imul when operation.OperandCount == 1 => &Products<TCpu, T>.ImulAccumulator,
        Imul when operation.OperandCount == 2 => &Products<TCpu, T>.Imul,
        Imul => &Products<TCpu, T>.ImulByConstant,
        Div => &Products<TCpu, T>.Div,
        Idiv => &Products<TCpu, T>.Idiv,
        Cbw or Cwde => &Products<TCpu, T>.WidenAccumulator,
        Cwd or Cdq => &Products<TCpu, T>.SpreadSign,

        Shl or Sal => &Shifts<TCpu, T>.Shl,
        Shr => &Shifts<TCpu, T>.Shr,
        Sar => &Shifts<TCpu, T>.Sar,
        Shld => &Shifts<TCpu, T>.Shld,
        Shrd => &Shifts<TCpu, T>.Shrd,
        Rol => &Shifts<TCpu, T>.Rol,
        Ror => &Shifts<TCpu, T>.Ror,
        Rcl => &Shifts<TCpu, T>.Rcl,
        Rcr => &Shifts<TCpu, T>.Rcr,
        Bswap => &Shifts<TCpu, T>.Bswap,

        Bt or Bts or Btr or Btc => &SingleBits<TCpu, T>.TestBit,
        Bsf => &SingleBits<TCpu, T>.Bsf,
        Bsr => &SingleBits<TCpu, T>.Bsr,
        >= Seta and <= Sets when operation.Condition != ConditionCode.None => &SingleBits<TCpu, T>.Setcc,
        Stc => &SingleBits<TCpu, T>.Stc,
        Clc => &SingleBits<TCpu, T>.Clc,
        Cmc => &SingleBits<TCpu, T>.Cmc,
        Std => &SingleBits<TCpu, T>.Std,
        Cld => &SingleBits<TCpu, T>.Cld,

        Movsb or Movsw or Movsd => &Strings<TCpu, T>.Movs,
        Stosb or Stosw or Stosd => &Strings<TCpu, T>.Stos,
        Lodsb or Lodsw or Lodsd => &Strings<TCpu, T>.Lods,
        Cmpsb or Cmpsw or Cmpsd => &Strings<TCpu, T>.Cmps,
        Scasb or Scasw or Scasd => &Strings<TCpu, T>.Scas,

        Jmp => &Branches<TCpu, T>.Jmp,
        Jcxz or Jecxz => &Branches<TCpu, T>.Jecxz,
        Loop or Loope or Loopne => &Branches<TCpu, T>.Loop,
        >= Ja and <= Js when operation.Condition != ConditionCode.None => &Branches<TCpu, T>.Jcc,
        Call => &Branches<TCpu, T>.Call,
        Ret => &Branches<TCpu, T>.Ret,
        _ => null,
    };
}
