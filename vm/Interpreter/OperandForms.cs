using System.Runtime.CompilerServices;
using MiniKernel.Vm.Cpu;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MiniKernel.Vm.Interpreter;

/// <summary>What is known of an operand once it is decoded. The more is known, the less is tested as the instruction runs.</summary>
internal interface IOperandForm
{
    /// <summary>The operand size. It is 0 if that is unknown, and then an address too may have 16 bits or a segment.</summary>
    static abstract int Bits { get; }

    static abstract bool SetsFlags { get; }

    static abstract uint Read(Context context, in Operand operand);

    static abstract void Write(Context context, in Operand operand, uint value);
}

internal readonly struct InRegister : IOperandForm
{
    public static int Bits => 32;

    public static bool SetsFlags => true;

    [MethodImpl(AggressiveInlining)]
    public static uint Read(Context context, in Operand operand) => context.Register(operand);

    [MethodImpl(AggressiveInlining)]
    public static void Write(Context context, in Operand operand, uint value) => context.Register(operand) = value;
}

/// <summary>A register that is the destination of an instruction whose flags nobody will read.</summary>
internal readonly struct WithoutFlags : IOperandForm
{
    public static int Bits => 32;

    public static bool SetsFlags => false;

    [MethodImpl(AggressiveInlining)]
    public static uint Read(Context context, in Operand operand) => context.Register(operand);

    [MethodImpl(AggressiveInlining)]
    public static void Write(Context context, in Operand operand, uint value) => context.Register(operand) = value;
}

internal readonly struct InMemory : IOperandForm
{
    public static int Bits => 32;

    public static bool SetsFlags => true;

    [MethodImpl(AggressiveInlining)]
    public static uint Read(Context context, in Operand operand) => context.Mmu.Load(context.Offset, 32);

    [MethodImpl(AggressiveInlining)]
    public static void Write(Context context, in Operand operand, uint value) => context.Mmu.Store(context.Offset, 32, value);
}

internal readonly struct ByteInMemory : IOperandForm
{
    public static int Bits => 8;

    public static bool SetsFlags => true;

    [MethodImpl(AggressiveInlining)]
    public static uint Read(Context context, in Operand operand) => context.Mmu.Load(context.Offset, 8);

    [MethodImpl(AggressiveInlining)]
    public static void Write(Context context, in Operand operand, uint value) => context.Mmu.Store(context.Offset, 8, value);
}

internal readonly struct Immediate : IOperandForm
{
    public static int Bits => 32;

    public static bool SetsFlags => true;

    public static uint Read(Context context, in Operand operand) => operand.Value;

    public static void Write(Context context, in Operand operand, uint value) => throw new InvalidOperationException();
}

internal readonly struct Anywhere : IOperandForm
{
    public static int Bits => 0;

    public static bool SetsFlags => true;

    [MethodImpl(AggressiveInlining)]
    public static uint Read(Context context, in Operand operand) => context.Read(operand);

    [MethodImpl(AggressiveInlining)]
    public static void Write(Context context, in Operand operand, uint value) => context.Write(operand, value);
}
