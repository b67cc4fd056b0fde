using System.Reflection;
using System.Reflection.Emit;
using Iced.Intel;
using MiniKernel.Vm.Cpu;
using MiniKernel.Vm.Instructions.Common;
using MiniKernel.Vm.Interpreter;
using MiniKernel.Vm.Memory;
using Label = System.Reflection.Emit.Label;

namespace MiniKernel.Vm.Compiler;

/// <summary>
/// Emits the IL that will do what one instruction's meaning says. Where the instruction would miss the TLB or fault, the code gives
/// up instead, and the interpreter runs it from the start. That is sound because nothing changes before the last such point.
/// </summary>
/// <param name="method">The method being written.</param>
/// <param name="step">The instruction.</param>
/// <param name="unrun">How many instructions of its block are left, itself included.</param>
internal sealed class EmittingCpu(RegionMethod method, Step step, int unrun) : ICpu<Expression>
{
    private readonly ILGenerator _il = method.Il;
    private readonly ExpressionWriter _writer = method.Writer;
    private readonly GuestState _state = method.State;
    private Label? _giveUp;

    public Operation Operation => step;

    public int Bits => step.Bits;

    public Expression First { get => Read(step.First); set => Write(step.First, value); }

    public Expression Second { get => Read(step.Second); set => Write(step.Second, value); }

    public Expression Third => Read(step.Third);

    public Expression Address => (this[step.Segment] + (Offset & MaskOf(step.AddressBits))) & MaskOf(32);

    public Expression FlagResult => _state.FlagResult;

    public Expression FlagInputs => _state.FlagInputs;

    public Expression Condition => Comparison() ?? Conditions<EmittingCpu, Expression>.Test(this, step.Condition);

    private Expression Offset => this[step.Base] + (this[step.Index] << step.Scale) + step.Displacement;

    public Expression this[Slot slot] { get => _state[slot]; set => _state[slot] = value; }

    public unsafe void Emit() => Meanings<EmittingCpu, Expression>.Of(step)(this);

    public void SetFlags(Expression result, Expression inputs) => _state.SetFlags(result, inputs);

    public Expression Load(Expression address, int bits)
    {
        PushHostAddress(address, bits, Members.ReadablePage);
        _il.Emit(bits == 32 ? OpCodes.Ldind_U4 : bits == 16 ? OpCodes.Ldind_U2 : OpCodes.Ldind_U1);
        return _state.Pop(MaskOf(bits));
    }

    public void Store(Expression address, int bits, Expression value)
    {
        PushHostAddress(address, bits, Members.WritablePage);
        _writer.PushLow(value);
        _il.Emit(bits == 32 ? OpCodes.Stind_I4 : bits == 16 ? OpCodes.Stind_I2 : OpCodes.Stind_I1);
    }

    public void Jump(Expression target)
    {
        _state.FlushFlags();
        if (target.IsConstant)
        {
            method.GoTo((uint)target.PossibleBits);
        }
        else
        {
            method.GoTo(target, step);
        }
    }

    public bool JumpIf(Expression condition, uint target)
    {
        Label notTaken = _il.DefineLabel();
        _state.FlushFlags();
        _writer.PushLow(condition);
        _il.Emit(OpCodes.Brfalse, notTaken);
        method.GoTo(target);
        _il.MarkLabel(notTaken);
        return false;
    }

    public void FaultIf(Expression condition, Vector vector)
    {
        _writer.PushLow(condition);
        GiveUpUnless(OpCodes.Brfalse);
    }

    private static long MaskOf(int bits) => (1L << bits) - 1;

    private Expression Read(in Operand operand) => operand.Kind switch
    {
        OperandKind.Constant => operand.Value,
        OperandKind.Memory => Load(Address, operand.Bits),
        _ => (this[(Slot)(operand.Value / 4)] >> (8 * (operand.Value % 4))) & MaskOf(operand.Bits),
    };

    private void Write(in Operand operand, Expression value)
    {
        if (operand.Kind == OperandKind.Memory)
        {
            Store(Address, operand.Bits, value);
            return;
        }

        (Slot slot, int position) = ((Slot)(operand.Value / 4), 8 * (int)(operand.Value % 4));
        long mask = MaskOf(operand.Bits) << position;
        this[slot] = operand.Bits == 32 ? value : (this[slot] & ~mask) | ((value << position) & mask);
    }

    /// <summary>When the flags are those of a subtraction in this block, compares its operands and never computes a flag.</summary>
    private Expression? Comparison()
    {
        (Expression left, Expression right) = (FlagResult.Left, FlagResult.Right);
        if (FlagResult.Operator != Operator.Subtract || FlagInputs.Operator != Operator.Xor
            || FlagInputs.Left != left || FlagInputs.Right != right)
        {
            return null;
        }

        (Expression signedLeft, Expression signedRight) = (Expression.Signed(left, 32), Expression.Signed(right, 32));
        return step.Condition switch
        {
            ConditionCode.e => Expression.Equal(left, right),
            ConditionCode.ne => Expression.Equal(left, right) ^ 1,
            ConditionCode.b => Expression.Less(left, right),
            ConditionCode.ae => Expression.Less(left, right) ^ 1,
            ConditionCode.a => Expression.Less(right, left),
            ConditionCode.be => Expression.Less(right, left) ^ 1,
            ConditionCode.l => Expression.Less(signedLeft, signedRight),
            ConditionCode.ge => Expression.Less(signedLeft, signedRight) ^ 1,
            ConditionCode.g => Expression.Less(signedRight, signedLeft),
            ConditionCode.le => Expression.Less(signedRight, signedLeft) ^ 1,
            _ => null,
        };
    }

    /// <summary>The TLB look-up of <see cref="Mmu.Load"/>.</summary>
    private void PushHostAddress(Expression guestAddress, int bits, FieldInfo allowedPage)
    {
        _writer.PushLow(guestAddress);
        Expression address = _state.Pop(uint.MaxValue);
        LocalBuilder entry = _state.Temporary(_state.Tlb.LocalType);
        _il.Emit(OpCodes.Ldloc, _state.Tlb);
        _writer.PushLow((address >> (AddressSpace.PageBits - TlbEntry.SizeBits)) & Expression.Variable(_state.TlbMask, uint.MaxValue));
        _il.Emit(OpCodes.Conv_U);
        _il.Emit(OpCodes.Add);
        _il.Emit(OpCodes.Stloc, entry);

        _il.Emit(OpCodes.Ldloc, entry);
        _il.Emit(OpCodes.Ldfld, allowedPage);
        _writer.PushLow(((address + ((bits / 8) - 1)) & uint.MaxValue) >> AddressSpace.PageBits);
        GiveUpUnless(OpCodes.Beq);

        _il.Emit(OpCodes.Ldloc, entry);
        _il.Emit(OpCodes.Ldfld, Members.HostOffset);
        _writer.Push(address);
        _il.Emit(OpCodes.Add);
        _il.Emit(OpCodes.Conv_U);
    }

    private void GiveUpUnless(OpCode branch)
    {
        Label goOn = _il.DefineLabel();
        _il.Emit(branch, goOn);
        if (_giveUp is { } written)
        {
            _il.Emit(OpCodes.Br, written);
        }
        else
        {
            _il.MarkLabel((_giveUp = _il.DefineLabel()).Value);
            _state.StoreFlags();
            method.Leave(step.Address, refund: unrun);
        }

        _il.MarkLabel(goOn);
    }
}
