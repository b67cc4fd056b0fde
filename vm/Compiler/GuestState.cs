using System.Reflection;
using System.Reflection.Emit;
using MiniKernel.Vm.Cpu;
using MiniKernel.Vm.Memory;

namespace MiniKernel.Vm.Compiler;

/// <summary>
/// Where the guest's state is, at the point that the compiler has reached. The general registers are in locals. The flags are
/// expressions, which are computed and stored only on the way out of a block.
/// </summary>
internal sealed class GuestState(ILGenerator il, ExpressionWriter writer)
{
    private const int GeneralRegisters = 8;

    /// <summary>
    /// Flags that build on earlier flags are computed once they reach this size, or they could double with each instruction.
    /// </summary>
    private const int LargestExpression = 60;

    private readonly LocalBuilder _registers = il.DeclareLocal(typeof(Registers));
    private readonly LocalBuilder[] _general = new LocalBuilder[GeneralRegisters];
    private readonly List<LocalBuilder> _temporaries = [];
    private readonly List<Expression> _inRegisters = [];
    private List<LocalBuilder> _spare = [];
    private Expression? _flagResult;
    private Expression? _flagInputs;
    private bool _flagsChanged;

    public LocalBuilder Tlb { get; } = il.DeclareLocal(typeof(TlbEntry).MakeByRefType());

    /// <summary>The TLB's index mask, times the size of an entry.</summary>
    public LocalBuilder TlbMask { get; } = il.DeclareLocal(typeof(uint));

    public Expression FlagResult => _flagResult ??= LoadFlags(Members.FlagResult);

    public Expression FlagInputs => _flagInputs ??= LoadFlags(Members.FlagInputs);

    public Expression this[Slot slot]
    {
        get
        {
            if ((int)slot < GeneralRegisters)
            {
                _inRegisters.Add(Expression.Variable(_general[(int)slot], uint.MaxValue));
                return _inRegisters[^1];
            }

            if (slot == Slot.Zero)
            {
                return 0;
            }

            PushAddressOf(slot);
            il.Emit(OpCodes.Ldind_U4);
            return Pop(uint.MaxValue);
        }

        set
        {
            if ((int)slot < GeneralRegisters)
            {
                Assign(_general[(int)slot], value);
            }
            else
            {
                Store(slot, value);
            }
        }
    }

    public void Load()
    {
        il.Emit(OpCodes.Ldarg_1);
        il.Emit(OpCodes.Ldfld, Members.Registers);
        il.Emit(OpCodes.Stloc, _registers);
        for (int i = 0; i < GeneralRegisters; i++)
        {
            PushAddressOf((Slot)i);
            il.Emit(OpCodes.Ldind_U4);
            il.Emit(OpCodes.Stloc, _general[i] = il.DeclareLocal(typeof(uint)));
        }

        il.Emit(OpCodes.Ldarg_1);
        il.Emit(OpCodes.Ldfld, Members.Mmu);
        il.Emit(OpCodes.Call, Members.Tlb);
        il.Emit(OpCodes.Dup);
        il.Emit(OpCodes.Call, Members.FirstEntry);
        il.Emit(OpCodes.Stloc, Tlb);
        il.Emit(OpCodes.Call, Members.IndexMask);
        writer.PushLow(TlbEntry.SizeBits);
        il.Emit(OpCodes.Shl);
        il.Emit(OpCodes.Stloc, TlbMask);
    }

    public void Save(LocalBuilder eip)
    {
        for (Slot slot = Slot.Eax; slot <= Slot.Edi; slot++)
        {
            Store(slot, this[slot]);
        }

        il.Emit(OpCodes.Ldloc, _registers);
        il.Emit(OpCodes.Ldloc, eip);
        il.Emit(OpCodes.Call, Members.SetEip);
    }

    /// <summary>Nothing is known across blocks, so each can use the same temporaries.</summary>
    public void BeginBlock()
    {
        _inRegisters.Clear();
        _spare = [.. _temporaries];
        (_flagResult, _flagInputs, _flagsChanged) = (null, null, false);
    }

    public void SetFlags(Expression result, Expression inputs) =>
        (_flagResult, _flagInputs, _flagsChanged) = (Bounded(result), Bounded(inputs), true);

    /// <summary>Stores the flags on a path that leaves the block.</summary>
    public void StoreFlags()
    {
        if (_flagsChanged)
        {
            StoreFlags(Members.FlagResult, FlagResult);
            StoreFlags(Members.FlagInputs, FlagInputs);
        }
    }

    /// <summary>Stores the flags on the main path.</summary>
    public void FlushFlags()
    {
        StoreFlags();
        _flagsChanged = false;
    }

    /// <summary>Takes a number from the IL stack into a temporary.</summary>
    public Expression Pop(long possibleBits)
    {
        LocalBuilder home = Temporary(possibleBits >>> 32 == 0 ? typeof(uint) : typeof(long));
        il.Emit(OpCodes.Stloc, home);
        return Expression.Variable(home, possibleBits);
    }

    public LocalBuilder Temporary(Type type)
    {
        LocalBuilder? local = _spare.Find(spare => spare.LocalType == type);
        if (local is null)
        {
            _temporaries.Add(local = il.DeclareLocal(type));
        }

        _spare.Remove(local);
        return local;
    }

    /// <summary>Expressions that still stand for the register's old value move to a copy, which .NET drops if they go unused.</summary>
    private void Assign(LocalBuilder register, Expression value)
    {
        il.Emit(OpCodes.Ldloc, register);
        LocalBuilder copy = Pop(uint.MaxValue).Home!;
        writer.PushLow(value);
        il.Emit(OpCodes.Stloc, register);
        _inRegisters.FindAll(old => old.Home == register).ForEach(old => old.Home = copy);
        if (value.Home is null)
        {
            value.Home = register;
            _inRegisters.Add(value);
        }
    }

    private Expression Bounded(Expression value)
    {
        if (value.Size <= LargestExpression)
        {
            return value;
        }

        writer.Push(value);
        return Pop(-1);
    }

    private Expression LoadFlags(FieldInfo word)
    {
        il.Emit(OpCodes.Ldloc, _registers);
        il.Emit(OpCodes.Ldflda, Members.Status);
        il.Emit(OpCodes.Ldfld, word);
        return Pop(-1);
    }

    private void StoreFlags(FieldInfo word, Expression value)
    {
        il.Emit(OpCodes.Ldloc, _registers);
        il.Emit(OpCodes.Ldflda, Members.Status);
        writer.Push(value);
        il.Emit(OpCodes.Stfld, word);
    }

    private void Store(Slot slot, Expression value)
    {
        PushAddressOf(slot);
        writer.PushLow(value);
        il.Emit(OpCodes.Stind_I4);
    }

    private void PushAddressOf(Slot slot)
    {
        il.Emit(OpCodes.Ldloc, _registers);
        il.Emit(OpCodes.Ldflda, Members.Slots);
        writer.PushLow((int)slot * sizeof(uint));
        il.Emit(OpCodes.Add);
    }
}
