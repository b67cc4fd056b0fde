using Iced.Intel;
using MiniKernel.Vm.Cpu;

namespace MiniKernel.Vm.Instructions.Rare;

/// <summary>Binary-coded decimal: a digit to each half of AL when packed, and to each byte of AX when not.</summary>
internal static class Decimals
{
    /// <summary>daa and das.</summary>
    public static void AdjustPacked(Context context)
    {
        Registers registers = context.Registers;
        int al = (byte)registers.Eax, sign = context.Operation.Mnemonic == Mnemonic.Daa ? 1 : -1;
        bool lowDigit = LowDigitCarried(registers), highDigit = al > 0x99 || registers.Status.Has(StatusFlags.Carry);
        int adjusted = al + (lowDigit ? sign * 6 : 0);
        SetAx(registers, (int)(registers.Eax >> 8), adjusted + (highDigit ? sign * 0x60 : 0));
        SetFlagsFromAl(registers);
        registers.Status.Set(StatusFlags.Adjust, lowDigit);
        registers.Status.Set(StatusFlags.Carry, highDigit || adjusted < 0);
    }

    /// <summary>aaa and aas.</summary>
    public static void AdjustUnpacked(Context context)
    {
        Registers registers = context.Registers;
        bool carried = LowDigitCarried(registers);
        int ax = (ushort)registers.Eax + (!carried ? 0 : context.Operation.Mnemonic == Mnemonic.Aaa ? 0x106 : -0x106);
        SetAx(registers, ax >> 8, ax & 0xF);
        registers.Status.Set(StatusFlags.Adjust | StatusFlags.Carry, carried);
    }

    public static void Aam(Context context)
    {
        int al = (byte)context.Registers.Eax, radix = (int)context.Operation.First.Value;
        if (radix == 0)
        {
            throw new FaultException(Vector.DivideError);
        }

        SetAx(context.Registers, al / radix, al % radix);
        SetFlagsFromAl(context.Registers);
    }

    public static void Aad(Context context)
    {
        uint ax = context.Registers.Eax;
        SetAx(context.Registers, 0, (int)(ax + ((ax >> 8) * context.Operation.First.Value)));
        SetFlagsFromAl(context.Registers);
    }

    private static bool LowDigitCarried(Registers registers) => (registers.Eax & 0xF) > 9 || registers.Status.Has(StatusFlags.Adjust);

    private static void SetAx(Registers registers, int ah, int al) =>
        registers.Eax = (registers.Eax & 0xFFFF0000) | (uint)((byte)ah << 8) | (byte)al;

    private static void SetFlagsFromAl(Registers registers) =>
        registers.Status.Result = registers.Status.Inputs = (uint)(sbyte)registers.Eax;
}
