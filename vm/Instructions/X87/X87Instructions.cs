using Iced.Intel;
using MiniKernel.Vm.Cpu;

namespace MiniKernel.Vm.Instructions.X87;

internal static unsafe class X87Instructions
{
    public static bool Includes(Mnemonic mnemonic) => mnemonic is Mnemonic.Wait;

    public static delegate*<Context, void> Of(Operation _) => &Wait;

    private static void Wait(Context context) => context.Registers.Fpu.Used = true;
}
