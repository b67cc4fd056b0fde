using System.Runtime.CompilerServices;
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float80 ReadNumber(this Context context, Fpu fpu) =>
        context.Operation.Last is { Kind: OperandKind.X87Register } source ? fpu.At((int)source.Value) : ReadMemory(context, fpu.Rounding);

    /// <summary>An integer that does not fit is stored as the least one.</summary>
    public static void WriteNumber(this Context context, Fpu fpu, Float80 number)
    {
        (Rounding rounding, FloatExceptions before) = (fpu.Rounding, fpu.Rounding.Raised);
        (ulong bits, int size) = context.Operation.MemorySize switch
        {
            MemorySize.Float64 => (IeeeFormat.Double.Pack(number, rounding), 8),
            MemorySize.Float32 => (IeeeFormat.Single.Pack(number, rounding), 4),
            MemorySize.Int16 => ((ulong)(rounding.ToInteger(number, short.MinValue, short.MaxValue) ?? short.MinValue), 2),
            MemorySize.Int32 => ((ulong)(rounding.ToInteger(number, int.MinValue, int.MaxValue) ?? int.MinValue), 4),
            MemorySize.Int64 => ((ulong)(rounding.ToInteger(number, long.MinValue, long.MaxValue) ?? long.MinValue), 8),
            _ => (0UL, Float80.Size),
        };
        number = context.Operation.MemorySize == MemorySize.Bcd ? ToDecimal(number, rounding) : number;

        // If the store faults, the conversion must leave no trace.
        (FloatExceptions after, rounding.Raised) = (rounding.Raised, before);
        if (size == Float80.Size)
        {
            WriteTenBytes(context, number);
        }
        else
        {
            context.Mmu.WriteBytes(context.Address, size, bits);
        }

        rounding.Raised = after;
    }

    private static void WriteTenBytes(Context context, Float80 number)
    {
        Span<byte> bytes = stackalloc byte[Float80.Size];
        number.Write(bytes);
        context.Mmu.WriteBytes(context.Address, bytes);
    }

    private static Float80 ReadMemory(Context context, Rounding rounding)
    {
        (Mmu mmu, uint address) = (context.Mmu, context.Address);
        return context.Operation.MemorySize switch
        {
            MemorySize.Float64 => IeeeFormat.Double.Unpack(mmu.LoadWide(address), rounding),
            MemorySize.Float32 => IeeeFormat.Single.Unpack(mmu.Load(address, 32), rounding),
            MemorySize.Int16 => Float80.Exactly((short)mmu.Load(address, 16)),
            MemorySize.Int32 => Float80.Exactly((int)mmu.Load(address, 32)),
            MemorySize.Int64 => Float80.Exactly((long)mmu.LoadWide(address)),
            MemorySize.Bcd => FromDecimal(ReadTenBytes(mmu, address)),
            _ => ReadTenBytes(mmu, address),
        };
    }

    private static Float80 ReadTenBytes(Mmu mmu, uint address) => new(mmu.LoadWide(address), (int)mmu.Load(address + 8, 16));

    private static Float80 FromDecimal(Float80 bytes)
    {
        long magnitude = 0;
        for (int place = DecimalDigits - 1; place >= 0; place--)
        {
            magnitude = (magnitude * 10) + (long)((new UInt128((ulong)bytes.Exponent, bytes.Significand) >> (4 * place)) & 0xF);
        }

        return Float80.Exactly(magnitude).WithSign(bytes.IsNegative);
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
