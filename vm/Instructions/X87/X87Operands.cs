using Iced.Intel;
using MiniKernel.Vm.Cpu;
using MiniKernel.Vm.Cpu.Floats;

namespace MiniKernel.Vm.Instructions.X87;

/// <summary>Converts between the x87's registers and the formats that it can read and write.</summary>
internal static class X87Operands
{
    private const int DecimalDigits = 18;
    private const long LargestDecimal = 999_999_999_999_999_999;

    /// <summary>The x87, noting that it has been used.</summary>
    public static Fpu UseFpu(this Context context)
    {
        Fpu fpu = context.Registers.Fpu;
        fpu.Used = true;
        return fpu;
    }

    public static Float80 ReadNumber(this Context context, Fpu fpu)
    {
        ref readonly Operand source = ref context.Operation.Last;
        if (source.Kind == OperandKind.X87Register)
        {
            return fpu.At((int)source.Value);
        }

        (Mmu mmu, uint address) = (context.Mmu, context.Address);
        return context.Operation.MemorySize switch
        {
            MemorySize.Float64 => IeeeFormat.Double.Unpack(mmu.Read<ulong>(address), fpu.Rounding),
            MemorySize.Float32 => IeeeFormat.Single.Unpack(mmu.Load(address, 32), fpu.Rounding),
            MemorySize.Int16 => Float80.Exactly((short)mmu.Load(address, 16)),
            MemorySize.Int32 => Float80.Exactly((int)mmu.Load(address, 32)),
            MemorySize.Int64 => Float80.Exactly(mmu.Read<long>(address)),
            _ => ReadTenBytes(context),
        };
    }

    /// <summary>An integer that does not fit is stored as the least one.</summary>
    public static void WriteNumber(this Context context, Fpu fpu, Float80 number)
    {
        (Mmu mmu, uint address, Rounding rounding) = (context.Mmu, context.Address, fpu.Rounding);
        FloatExceptions before = rounding.Raised;
        (ulong bits, int size) = context.Operation.MemorySize switch
        {
            MemorySize.Float64 => (IeeeFormat.Double.Pack(number, rounding), 8),
            MemorySize.Float32 => (IeeeFormat.Single.Pack(number, rounding), 4),
            MemorySize.Int16 => ((ulong)(rounding.ToInteger(number, short.MinValue, short.MaxValue) ?? short.MinValue), 2),
            MemorySize.Int32 => ((ulong)(rounding.ToInteger(number, int.MinValue, int.MaxValue) ?? int.MinValue), 4),
            MemorySize.Int64 => ((ulong)(rounding.ToInteger(number, long.MinValue, long.MaxValue) ?? long.MinValue), 8),
            MemorySize.Bcd => ((number = ToDecimal(number, rounding)).Significand, Float80.Size),
            _ => (number.Significand, Float80.Size),
        };
        Span<byte> bytes = stackalloc byte[Float80.Size];
        (number with { Significand = bits }).Write(bytes);

        // If the store faults, the conversion must leave no trace.
        (FloatExceptions after, rounding.Raised) = (rounding.Raised, before);
        mmu.Write(address, (ReadOnlySpan<byte>)bytes[..size]);
        rounding.Raised = after;
    }

    private static Float80 ReadTenBytes(Context context)
    {
        Span<byte> bytes = stackalloc byte[Float80.Size];
        context.Mmu.Read(context.Address, bytes);
        if (context.Operation.MemorySize != MemorySize.Bcd)
        {
            return Float80.Read(bytes);
        }

        long magnitude = 0;
        for (int i = (DecimalDigits / 2) - 1; i >= 0; i--)
        {
            magnitude = (magnitude * 100) + ((bytes[i] >> 4) * 10) + (bytes[i] & 0xF);
        }

        return Float80.Exactly(magnitude).WithSign(bytes[^1] >= 0x80);
    }

    /// <summary>Ten bytes of packed decimal, which have their sign where an extended number has.</summary>
    private static Float80 ToDecimal(Float80 number, Rounding rounding)
    {
        if (rounding.ToInteger(number, -LargestDecimal, LargestDecimal) is not { } integer)
        {
            return Float80.Indefinite;
        }

        UInt128 digits = 0;
        for (int place = 0; place < DecimalDigits; place++, integer /= 10)
        {
            digits |= (UInt128)Math.Abs(integer % 10) << (4 * place);
        }

        return new Float80(number.IsNegative, (int)(digits >> 64), (ulong)digits);
    }
}
