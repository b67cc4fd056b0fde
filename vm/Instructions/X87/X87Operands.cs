using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
        switch (context.Operation.MemorySize)
        {
            case MemorySize.Float64:
                Write(IeeeFormat.Double.Pack(number, rounding));
                break;
            case MemorySize.Float32:
                Write((uint)IeeeFormat.Single.Pack(number, rounding));
                break;
            case MemorySize.Int16:
                Write((short)(rounding.ToInteger(number, short.MinValue, short.MaxValue) ?? short.MinValue));
                break;
            case MemorySize.Int32:
                Write((int)(rounding.ToInteger(number, int.MinValue, int.MaxValue) ?? int.MinValue));
                break;
            case MemorySize.Int64:
                Write(rounding.ToInteger(number, long.MinValue, long.MaxValue) ?? long.MinValue);
                break;
            default:
                number = context.Operation.MemorySize == MemorySize.Bcd ? ToDecimal(number, rounding) : number;
                Write(new TenBytes(number.Significand, (ushort)number.SignAndExponent));
                break;
        }

        // If the store faults, the conversion must leave no trace.
        void Write<T>(T value) where T : unmanaged
        {
            (FloatExceptions after, rounding.Raised) = (rounding.Raised, before);
            context.Mmu.Write(context.Address, value);
            rounding.Raised = after;
        }
    }

    private static Float80 ReadMemory(Context context, Rounding rounding)
    {
        (Mmu mmu, uint address) = (context.Mmu, context.Address);
        return context.Operation.MemorySize switch
        {
            MemorySize.Float64 => IeeeFormat.Double.Unpack(mmu.Read<ulong>(address), rounding),
            MemorySize.Float32 => IeeeFormat.Single.Unpack(mmu.Read<uint>(address), rounding),
            MemorySize.Int16 => Float80.Exactly(mmu.Read<short>(address)),
            MemorySize.Int32 => Float80.Exactly(mmu.Read<int>(address)),
            MemorySize.Int64 => Float80.Exactly(mmu.Read<long>(address)),
            MemorySize.Bcd => FromDecimal(mmu.Read<TenBytes>(address)),
            _ => mmu.Read<TenBytes>(address).Number,
        };
    }

    private static Float80 FromDecimal(TenBytes bytes)
    {
        long magnitude = 0;
        for (int place = DecimalDigits - 1; place >= 0; place--)
        {
            magnitude = (magnitude * 10) + (long)((new UInt128(bytes.High, bytes.Low) >> (4 * place)) & 0xF);
        }

        return Float80.Exactly(magnitude).WithSign(bytes.Number.IsNegative);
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

    [StructLayout(LayoutKind.Sequential, Pack = 2)]
    private readonly record struct TenBytes(ulong Low, ushort High)
    {
        public Float80 Number => new(Low, High);
    }
}
