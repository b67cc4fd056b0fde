using MiniKernel.Vm.Cpu;
using static Iced.Intel.Mnemonic;

namespace MiniKernel.Vm.Instructions.Rare;

/// <summary>The table of the integer instructions that are seldom hot, and so are only ever interpreted.</summary>
internal static unsafe class RareInstructions
{
    /// <summary>What an instruction does. One that is in no table raises #UD.</summary>
    public static delegate*<Context, void> Of(Operation operation) => operation.Mnemonic switch
    {
        _ when operation.Has(OperandKind.Unknown) => &Traps.Invalid,
        _ when operation.Has(OperandKind.Privileged) => &Traps.Privileged,

        Int => &Traps.Int,
        Int1 => &Traps.Int1,
        Int3 => &Traps.Int3,
        Into => &Traps.Into,
        Bound => &Traps.Bound,
        Hlt or Cli or Sti or In or Out or Insb or Insw or Insd or Outsb or Outsw or Outsd or Clts or Invd or Wbinvd or Invlpg
            or Lgdt or Lidt or Lldt or Ltr or Lmsw or Rdmsr or Wrmsr or Rdpmc or Sysexit => &Traps.Privileged,

        Daa or Das => &Decimals.AdjustPacked,
        Aaa or Aas => &Decimals.AdjustUnpacked,
        Aam => &Decimals.Aam,
        Aad => &Decimals.Aad,

        Pusha or Pushad => &StackFrames.PushAll,
        Popa or Popad => &StackFrames.PopAll,
        Pushf or Pushfd => &StackFrames.PushFlags,
        Popf or Popfd => &StackFrames.PopFlags,
        Enter => &StackFrames.Enter,

        Mov => &Segments.Mov,
        Push => &Segments.Push,
        Pop => &Segments.Pop,
        Lds or Les or Lfs or Lgs or Lss => &Segments.LoadPointer,
        Jmp or Call => &Segments.JumpOrCall,
        Retf or Iret or Iretd => &Segments.Return,
        Arpl => &Segments.Arpl,
        Lar or Lsl or Verr or Verw => &Segments.Inspect,

        Smsw or Sldt or Str or Sgdt or Sidt => &ProcessorState.StoreSystemRegister,
        Lahf => &ProcessorState.Lahf,
        Sahf => &ProcessorState.Sahf,
        Salc => &ProcessorState.Salc,
        Cmpxchg8b => &ProcessorState.Cmpxchg8b,
        Cpuid => &ProcessorState.Cpuid,
        Rdtsc => &ProcessorState.Rdtsc,
        _ => &Traps.Invalid,
    };
}
