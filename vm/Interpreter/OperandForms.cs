using System.Runtime.CompilerServices;
using MiniKernel.Vm.Cpu;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MiniKernel.Vm.Interpreter;

/// <summary>What is known of an operand when an instruction's code is generated. The more is known, the less is tested as it runs.</summary>
internal interface IOperandForm
{
    /// <summary>Whether it is sure that the operand has 32 bits, and that an address has 32 bits and no segment.</summary>
    static abstract bool IsUsual { get; }

    static abstract uint Read(Context context, in Operand operand);

    static abstract void Write(Context context, in Operand operand, uint value);
}

internal readonly struct InRegister : IOperandForm
{
    public static bool IsUsual => true;

    [MethodImpl(AggressiveInlining)]
    public static uint Read(Context context, in Operand operand) => context.Register(operand);

    [MethodImpl(AggressiveInlining)]
    public static void Write(Context context, in Operand operand, uint value) => context.Register(operand) = value;
}

internal readonly struct InMemory : IOperandForm
{
    public static bool IsUsual => true;

    [MethodImpl(AggressiveInlining)]
    public static uint Read(Context context, in Operand operand) => context.Mmu.Load(context.Offset, 32);

    [MethodImpl(AggressiveInlining)]
    public static void Write(Context context, in Operand operand, uint value) => context.Mmu.Store(context.Offset, 32, value);
}

internal readonly struct Immediate : IOperandForm
{
    public static bool IsUsual => true;

    public static uint Read(Context context, in Operand operand) => operand.Value;

    public static void Write(Context context, in Operand operand, uint value) => throw new InvalidOperationException();
}

internal readonly struct Anywhere : IOperandForm
{
    public static bool IsUsual => false;

    [MethodImpl(AggressiveInlining)]
    public static uint Read(Context context, in Operand operand) => context.Read(operand);

    [MethodImpl(AggressiveInlining)]
    public static void Write(Context context, in Operand operand, uint value) => context.Write(operand, value);
}
