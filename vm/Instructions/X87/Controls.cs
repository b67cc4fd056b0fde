using System.Buffers.Binary;
using Iced.Intel;
using MiniKernel.Vm.Cpu;
using MiniKernel.Vm.Cpu.Floats;

namespace MiniKernel.Vm.Instructions.X87;

/// <summary>
/// Instructions that work on the x87's own state. Its record of the last instruction and operand is not kept, and saves as 0.
/// </summary>
internal static class Controls
{
    private const int EnvironmentFields = 7;

    public static void Adjust(Context context)
    {
        Fpu fpu = context.UseFpu();
        ref readonly Operand operand = ref context.Operation.First;
        switch (context.Operation.Mnemonic)
        {
            case Mnemonic.Fldcw:
                fpu.ControlWord = (ushort)context.Read(operand);
                break;
            case Mnemonic.Fnstcw:
                context.Write(operand, fpu.ControlWord);
                break;
            case Mnemonic.Fnstsw:
                context.Write(operand, fpu.StatusWord);
                break;
            case Mnemonic.Fnclex:
                fpu.Rounding.Raised = FloatExceptions.None;
                break;
            case Mnemonic.Fninit:
                fpu.Initialize();
                break;
            case Mnemonic.Ffree:
                fpu.Free((int)operand.Value);
                break;
            case Mnemonic.Ffreep:
                fpu.Free((int)operand.Value);
                fpu.Pop();
                break;
            case Mnemonic.Fincstp or Mnemonic.Fdecstp:
                fpu.Rotate(context.Operation.Mnemonic == Mnemonic.Fincstp ? 1 : -1);
                fpu.Conditions = 0;
                break;
        }
    }

    /// <summary>fnstenv, and fnsave, which adds the stack.</summary>
    public static void Save(Context context)
    {
        Fpu fpu = context.UseFpu();
        (int field, int numbers) = LayoutOf(context.Operation.MemorySize);
        Span<byte> bytes = stackalloc byte[(EnvironmentFields * field) + (numbers * Float80.Size)];
        BinaryPrimitives.WriteUInt16LittleEndian(bytes, fpu.ControlWord);
        BinaryPrimitives.WriteUInt16LittleEndian(bytes[field..], fpu.StatusWord);
        BinaryPrimitives.WriteUInt16LittleEndian(bytes[(2 * field)..], fpu.TagWord);
        for (int i = 0; i < numbers; i++)
        {
            fpu.At(i).Write(bytes[((EnvironmentFields * field) + (i * Float80.Size))..]);
        }

        context.Mmu.WriteBytes(context.Address, bytes);
        fpu.ControlWord |= Fpu.ExceptionBits;
        if (numbers > 0)
        {
            fpu.Initialize();
        }
    }

    /// <summary>fldenv and frstor.</summary>
    public static void Restore(Context context)
    {
        Fpu fpu = context.UseFpu();
        (int field, int numbers) = LayoutOf(context.Operation.MemorySize);
        Span<byte> bytes = stackalloc byte[(EnvironmentFields * field) + (numbers * Float80.Size)];
        context.Mmu.ReadBytes(context.Address, bytes);
        fpu.ControlWord = BinaryPrimitives.ReadUInt16LittleEndian(bytes);
        fpu.StatusWord = BinaryPrimitives.ReadUInt16LittleEndian(bytes[field..]);
        fpu.TagWord = BinaryPrimitives.ReadUInt16LittleEndian(bytes[(2 * field)..]);
        for (int i = 0; i < numbers; i++)
        {
            fpu.At(i) = Float80.Read(bytes[((EnvironmentFields * field) + (i * Float80.Size))..]);
        }
    }

    /// <summary>The size of each field of the environment, and how many numbers follow it.</summary>
    private static (int Field, int Numbers) LayoutOf(MemorySize size) =>
        (size is MemorySize.FpuEnv14 or MemorySize.FpuState94 ? 2 : 4, size is MemorySize.FpuState94 or MemorySize.FpuState108 ? 8 : 0);
}
