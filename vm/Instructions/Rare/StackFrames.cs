using MiniKernel.Vm.Cpu;

namespace MiniKernel.Vm.Instructions.Rare;

/// <summary>A stack pointer to work with, so that ESP itself changes only once nothing more can fault.</summary>
internal struct StackCursor(Context context)
{
    public uint Top { get; private set; } = context.Registers.Esp;

    private readonly int Bits => context.Operation.Bits;

    public void Push(uint value) => context.Mmu.Store(Top -= (uint)Bits / 8, Bits, value);

    public uint Pop()
    {
        uint value = context.Mmu.Load(Top, Bits);
        Top += (uint)Bits / 8;
        return value;
    }

    /// <summary>A 16-bit value replaces only the low half of a register.</summary>
    public readonly uint Merge(uint register, uint value) => Bits == 32 ? value : (register & 0xFFFF0000) | (ushort)value;
}

internal static class StackFrames
{
    public static void PushAll(Context context)
    {
        var stack = new StackCursor(context);
        for (Slot slot = Slot.Eax; slot <= Slot.Edi; slot++)
        {
            stack.Push(context[slot]);
        }

        context.Registers.Esp = stack.Top;
    }

    public static void PopAll(Context context)
    {
        var stack = new StackCursor(context);
        Registers.SlotArray popped = context.Registers.Slots;
        for (int number = 7; number >= 0; number--)
        {
            popped[number] = stack.Merge(popped[number], stack.Pop());
        }

        context.Registers.Slots = popped;
        context.Registers.Esp = stack.Top;
    }

    public static void PushFlags(Context context) => Push(context, context.Registers.Eflags);

    public static void PopFlags(Context context)
    {
        var stack = new StackCursor(context);
        context.Registers.Eflags = stack.Merge(context.Registers.Eflags, stack.Pop());
        context.Registers.Esp = stack.Top;
    }

    /// <summary>At a nesting level above 0, the new frame starts with pointers to the frames that enclose it, and to itself.</summary>
    public static void Enter(Context context)
    {
        Registers registers = context.Registers;
        var stack = new StackCursor(context);
        stack.Push(registers.Ebp);
        uint frame = stack.Top, level = context.Operation.Second.Value % 32;
        int bits = context.Operation.Bits;
        for (uint i = 1; i <= level; i++)
        {
            stack.Push(i == level ? frame : context.Mmu.Load(registers.Ebp - (i * (uint)bits / 8), bits));
        }

        registers.Ebp = stack.Merge(registers.Ebp, frame);
        registers.Esp = stack.Top - context.Operation.First.Value;
    }

    public static void Push(Context context, uint value)
    {
        var stack = new StackCursor(context);
        stack.Push(value);
        context.Registers.Esp = stack.Top;
    }
}
