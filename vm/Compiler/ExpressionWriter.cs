using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;

namespace MiniKernel.Vm.Compiler;

/// <summary>Writes the IL that computes an expression, in 32-bit arithmetic wherever that gives the bits that are wanted.</summary>
internal sealed class ExpressionWriter(ILGenerator il)
{
    private static readonly MethodInfo CountOnes = ((Func<ulong, int>)BitOperations.PopCount).Method;
    private static readonly MethodInfo Log2 = ((Func<ulong, int>)BitOperations.Log2).Method;

    /// <summary>Pushes the low 32 bits.</summary>
    public void PushLow(Expression value)
    {
        (Expression left, Expression right) = (value.Left, value.Right);
        switch (value.Operator)
        {
            case Operator.Constant:
                il.Emit(OpCodes.Ldc_I4, (int)value.PossibleBits);
                break;
            case var _ when value.Home?.LocalType == typeof(uint):
                il.Emit(OpCodes.Ldloc, value.Home);
                break;
            case Operator.Xor when right.Is(1) && left.PossibleBits == 1:
                Combine(left, 0, OpCodes.Ceq, narrow: true);
                break;
            case Operator.Add or Operator.Subtract or Operator.Multiply or Operator.And or Operator.Or or Operator.Xor:
            case Operator.ShiftLeft when IsShort(right):
                Combine(left, right, OpCodeOf(value.Operator), narrow: true);
                break;
            case Operator.ShiftRight when IsShort(right) && (left.IsNarrow || IsSigned32(left)):
                Combine(left, right, left.IsNarrow ? OpCodes.Shr_Un : OpCodes.Shr, narrow: true);
                break;
            case Operator.Equal:
                Combine(left, right, OpCodes.Ceq, narrow: left.IsNarrow && right.IsNarrow);
                break;
            case Operator.Less when left.IsNarrow && right.IsNarrow:
                Combine(left, right, OpCodes.Clt_Un, narrow: true);
                break;
            case Operator.Less:
                Combine(left, right, OpCodes.Clt, narrow: IsSigned32(left) && IsSigned32(right));
                break;
            case Operator.Signed:
                PushLow(left);
                il.Emit(right.Is(8) ? OpCodes.Conv_I1 : right.Is(16) ? OpCodes.Conv_I2 : OpCodes.Conv_I4);
                break;
            case Operator.CountOnes or Operator.Log2:
                Push(left);
                il.Emit(OpCodes.Call, value.Operator == Operator.Log2 ? Log2 : CountOnes);
                break;
            default:
                PushWide(value);
                il.Emit(OpCodes.Conv_U4);
                break;
        }
    }

    /// <summary>Pushes all 64 bits.</summary>
    public void Push(Expression value)
    {
        if (value.IsConstant)
        {
            il.Emit(OpCodes.Ldc_I8, value.PossibleBits);
        }
        else if (value.IsNarrow || value.Operator == Operator.Signed)
        {
            PushLow(value);
            il.Emit(value.IsNarrow ? OpCodes.Conv_U8 : OpCodes.Conv_I8);
        }
        else
        {
            PushWide(value);
        }
    }

    private static bool IsShort(Expression count) => (ulong)count.PossibleBits < 32;

    private static bool IsSigned32(Expression value) =>
        value.Operator == Operator.Signed
        || (value.IsConstant ? value.PossibleBits == (int)value.PossibleBits : value.PossibleBits >>> 31 == 0);

    private static OpCode OpCodeOf(Operator kind) => kind switch
    {
        Operator.Add => OpCodes.Add,
        Operator.Subtract => OpCodes.Sub,
        Operator.Multiply => OpCodes.Mul,
        Operator.Divide => OpCodes.Div,
        Operator.DivideUnsigned => OpCodes.Div_Un,
        Operator.And => OpCodes.And,
        Operator.Or => OpCodes.Or,
        Operator.Xor => OpCodes.Xor,
        Operator.ShiftLeft => OpCodes.Shl,
        _ => OpCodes.Shr,
    };

    private void PushWide(Expression value)
    {
        if (value.Operator == Operator.Variable)
        {
            il.Emit(OpCodes.Ldloc, value.Home!);
        }
        else if (value.Operator is Operator.ShiftLeft or Operator.ShiftRight)
        {
            Push(value.Left);
            PushLow(value.Right);
            il.Emit(OpCodeOf(value.Operator));
        }
        else
        {
            Combine(value.Left, value.Right, OpCodeOf(value.Operator), narrow: false);
        }
    }

    private void Combine(Expression left, Expression right, OpCode operation, bool narrow)
    {
        Action<Expression> push = narrow ? PushLow : Push;
        push(left);
        push(right);
        il.Emit(operation);
    }
}
