using System.Numerics;
using System.Reflection.Emit;
using MiniKernel.Vm.Cpu;
using MiniKernel.Vm.Interpreter;

namespace MiniKernel.Vm.Compiler;

/// <summary>
/// The method that a region becomes, and the ways into, around and out of it. The guest's registers live in its locals.
/// Each block pays for all its instructions on entry; if they cannot be paid for, the interpreter runs the ones that can.
/// </summary>
internal sealed class RegionMethod
{
    private const int MostTargetsToCompare = 4;
    private const uint GoldenRatio = 0x9E3779B1;

    private readonly HotRegion _region;
    private readonly Dictionary<uint, Label> _blocks = [];
    private readonly Label _exit;
    private readonly LocalBuilder _eip;
    private readonly LocalBuilder _cyclesLeft;

    private RegionMethod(HotRegion region, ILGenerator il)
    {
        (_region, Il) = (region, il);
        (_exit, _eip, _cyclesLeft) = (il.DefineLabel(), il.DeclareLocal(typeof(uint)), il.DeclareLocal(typeof(long)));
        Writer = new ExpressionWriter(il);
        State = new GuestState(il, Writer);
    }

    public ILGenerator Il { get; }

    public ExpressionWriter Writer { get; }

    public GuestState State { get; }

    public static CompiledCode Compile(HotRegion region, List<List<Step>> blocks)
    {
        // A delegate that is bound to a first argument is called without shuffling the others.
        Type[] parameters = [typeof(object), typeof(Core), typeof(long), typeof(int)];
        string name = $"guest_{blocks[0][0].Address:x8}";
        var method = new DynamicMethod(name, typeof(long), parameters, typeof(Core).Module, skipVisibility: true) { InitLocals = false };
        new RegionMethod(region, method.GetILGenerator()).Write(blocks);
        return method.CreateDelegate<CompiledCode>(null);
    }

    /// <summary>Goes on at a fixed address: in this region if it is here.</summary>
    public void GoTo(uint address)
    {
        if (_blocks.TryGetValue(address, out Label block))
        {
            Il.Emit(OpCodes.Br, block);
        }
        else
        {
            Leave(address, refund: 0);
        }
    }

    /// <summary>Goes on at a computed address, which is looked for among the likely ones.</summary>
    public void GoTo(Expression address, Step jump)
    {
        Writer.PushLow(address);
        Il.Emit(OpCodes.Stloc, _eip);
        Expression eip = Expression.Variable(_eip, uint.MaxValue);
        List<Step> targets = _region.TargetsOf(jump);
        Label unknown = Il.DefineLabel();
        if (targets.Count <= MostTargetsToCompare)
        {
            Compare(eip, targets, unknown);
        }
        else
        {
            LookUp(eip, targets, unknown);
        }

        // The interpreter learns of a new target from the address of the jump.
        Il.MarkLabel(unknown);
        Il.Emit(OpCodes.Ldarg_1);
        Il.Emit(OpCodes.Ldflda, Members.Current);
        Writer.PushLow(jump.Address);
        Il.Emit(OpCodes.Call, Members.SetAddress);
        Il.Emit(OpCodes.Br, _exit);
    }

    /// <summary>Returns to the interpreter, giving back the cycles of instructions that were paid for and not run.</summary>
    public void Leave(uint address, int refund)
    {
        AddCycles(refund);
        Writer.PushLow(address);
        Il.Emit(OpCodes.Stloc, _eip);
        Il.Emit(OpCodes.Br, _exit);
    }

    private void Write(List<List<Step>> blocks)
    {
        Label[] entries = new Label[blocks.Count];
        for (int number = 0; number < blocks.Count; number++)
        {
            _blocks[blocks[number][0].Address] = entries[number] = Il.DefineLabel();
        }

        State.Load();
        Il.Emit(OpCodes.Ldarg_2);
        Il.Emit(OpCodes.Stloc, _cyclesLeft);
        Il.Emit(OpCodes.Ldarg_3);
        Il.Emit(OpCodes.Switch, entries);
        blocks.ForEach(WriteBlock);

        Il.MarkLabel(_exit);
        State.Save(_eip);
        Il.Emit(OpCodes.Ldloc, _cyclesLeft);
        Il.Emit(OpCodes.Ret);
    }

    private void WriteBlock(List<Step> steps)
    {
        Label paid = Il.DefineLabel();
        Il.MarkLabel(_blocks[steps[0].Address]);
        AddCycles(-steps.Count);
        Il.Emit(OpCodes.Ldloc, _cyclesLeft);
        Writer.Push(0);
        Il.Emit(OpCodes.Bge, paid);
        Leave(steps[0].Address, refund: steps.Count);
        Il.MarkLabel(paid);

        State.BeginBlock();
        for (int i = 0; i < steps.Count; i++)
        {
            new EmittingCpu(this, steps[i], unrun: steps.Count - i).Emit();
        }

        State.FlushFlags();
        GoTo(steps[^1].NextAddress);
    }

    private void AddCycles(int cycles)
    {
        Writer.Push(Expression.Variable(_cyclesLeft, -1) + cycles);
        Il.Emit(OpCodes.Stloc, _cyclesLeft);
    }

    private void Compare(Expression eip, List<Step> targets, Label unknown)
    {
        foreach (Step target in targets)
        {
            Writer.PushLow(Expression.Equal(eip, target.Address));
            Il.Emit(OpCodes.Brtrue, _blocks[target.Address]);
        }

        Il.Emit(OpCodes.Br, unknown);
    }

    /// <summary>A hash table, as a jump table whose entries compare.</summary>
    private void LookUp(Expression eip, List<Step> targets, Label unknown)
    {
        int bits = BitOperations.Log2((uint)targets.Count) + 3;
        List<Step>[] buckets = new List<Step>[1 << bits];
        targets.ForEach(target => (buckets[(target.Address * GoldenRatio) >> (32 - bits)] ??= []).Add(target));
        Label[] labels = Array.ConvertAll(buckets, bucket => bucket is null ? unknown : Il.DefineLabel());
        Writer.PushLow(((eip * GoldenRatio) & uint.MaxValue) >> (32 - bits));
        Il.Emit(OpCodes.Switch, labels);
        for (int i = 0; i < buckets.Length; i++)
        {
            if (buckets[i] is not null)
            {
                Il.MarkLabel(labels[i]);
                Compare(eip, buckets[i], unknown);
            }
        }
    }
}
