using System.Numerics;

namespace MiniKernel.Vm.Cpu;

/// <summary>
/// CF, PF, AF, ZF, SF and OF, kept as two words that cost an addition almost nothing. Most are overwritten without being read.
/// <para><see cref="Result"/> is the last result, shifted so that its sign is bit 31. Bit 32 is then the carry.</para>
/// <para>
/// <see cref="Inputs"/> is the exclusive or of the two operands, shifted likewise. The exclusive or of both words is then
/// the carry into each bit, which gives AF and OF. Its upper half holds the shift, and bits that invert PF and SF.
/// </para>
/// </summary>
internal struct StatusFlags
{
    public const uint Carry = 1, Parity = 4, Adjust = 0x10, Zero = 0x40, Sign = 0x80, Overflow = 0x800;
    public const int ShiftPosition = 32, InvertParityBit = 62, InvertSignBit = 63;

    public long Result;
    public long Inputs;

    /// <summary>The flags at their places in EFLAGS.</summary>
    public uint Bits
    {
        readonly get
        {
            int shift = (int)(Inputs >> ShiftPosition) & 31;
            long carries = Result ^ Inputs;
            return When(Result >> 32, Carry)
                | When(~BitOperations.PopCount((byte)(Result >> shift)) ^ (Inputs >> InvertParityBit), Parity)
                | When(carries >> (shift + 4), Adjust)
                | ((uint)Result == 0 ? Zero : 0)
                | When((Result >> 31) ^ (Inputs >> InvertSignBit), Sign)
                | When((carries >> 31) ^ (Result >> 32), Overflow);
        }

        set
        {
            // Both 0 and 0x100 are positive and have even parity.
            Result = (BitOf(value, Carry) << 32) | ((1 - BitOf(value, Zero)) << 8);
            Inputs = (BitOf(value, Adjust) << 4)
                | ((BitOf(value, Overflow) ^ BitOf(value, Carry)) << 31)
                | ((1 - BitOf(value, Parity)) << InvertParityBit)
                | (BitOf(value, Sign) << InvertSignBit);
        }
    }

    public readonly bool Has(uint flag) => (Bits & flag) != 0;

    public void Set(uint flags, bool on) => Bits = on ? Bits | flags : Bits & ~flags;

    private static uint When(long lowestBit, uint flag) => (uint)(lowestBit & 1) * flag;

    private static long BitOf(uint bits, uint flag) => (bits & flag) != 0 ? 1 : 0;
}
