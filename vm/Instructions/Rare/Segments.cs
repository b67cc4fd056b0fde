using Iced.Intel;
using MiniKernel.Vm.Cpu;

namespace MiniKernel.Vm.Instructions.Rare;

/// <summary>Segments as Linux sets them up: all flat. Loading a selector checks it and stores it, and changes no address.</summary>
internal static class Segments
{
    private const uint Es = 0, Ss = 2, Ds = 3, Fs = 4, Gs = 5;
    private const uint PrivilegeBits = 3;

    public static void Mov(Context context)
    {
        Operation operation = context.Operation;
        if (operation.First.Kind == OperandKind.Selector)
        {
            Load(context, operation.First.Value, context.Read(operation.Second));
        }
        else
        {
            context.Write(operation.First, context.Registers.Selectors[(int)operation.Second.Value]);
        }
    }

    public static void Push(Context context) => StackFrames.Push(context, context.Registers.Selectors[(int)context.Operation.First.Value]);

    public static void Pop(Context context)
    {
        var stack = new StackCursor(context);
        Load(context, context.Operation.First.Value, stack.Pop());
        context.Registers.Esp = stack.Top;
    }

    /// <summary>lds, les, lfs, lgs and lss.</summary>
    public static void LoadPointer(Context context)
    {
        uint register = context.Operation.Mnemonic switch
        {
            Mnemonic.Lds => Ds,
            Mnemonic.Les => Es,
            Mnemonic.Lfs => Fs,
            Mnemonic.Lgs => Gs,
            _ => Ss,
        };
        uint offset = context.Read(context.Operation.Second);
        Load(context, register, SelectorInMemory(context));
        context.Write(context.Operation.First, offset);
    }

    public static void JumpOrCall(Context context)
    {
        Operation operation = context.Operation;
        uint target = context.Read(operation.First);
        Require(IsCode(operation.First.Kind == OperandKind.Memory ? SelectorInMemory(context) : operation.FarSelector));
        var stack = new StackCursor(context);
        if (operation.Mnemonic == Mnemonic.Call)
        {
            stack.Push(context.Registers.Cs);
            stack.Push(operation.NextAddress);
        }

        (context.Registers.Esp, context.Registers.Eip) = (stack.Top, target);
    }

    /// <summary>retf and iret.</summary>
    public static void Return(Context context)
    {
        var stack = new StackCursor(context);
        uint target = stack.Pop();
        Require((ushort)stack.Pop() == Registers.UserCode);
        if (context.Operation.Mnemonic != Mnemonic.Retf)
        {
            context.Registers.Eflags = stack.Merge(context.Registers.Eflags, stack.Pop());
        }

        (context.Registers.Esp, context.Registers.Eip) = (stack.Top + context.Operation.First.Value, target);
    }

    public static void Arpl(Context context)
    {
        uint selector = context.Read(context.Operation.First), floor = context.Read(context.Operation.Second) & PrivilegeBits;
        bool raises = (selector & PrivilegeBits) < floor;
        context.Write(context.Operation.First, raises ? (selector & ~PrivilegeBits) | floor : selector);
        context.Registers.Status.Set(StatusFlags.Zero, raises);
    }

    /// <summary>lar, lsl, verr and verw: ZF tells whether the selector can be used so.</summary>
    public static void Inspect(Context context)
    {
        const uint codeRights = 0xC0FB00, dataRights = 0xC0F300;
        Operation operation = context.Operation;
        uint selector = context.Read(operation.OperandCount == 1 ? operation.First : operation.Second);
        bool usable = IsData(selector) || (IsCode(selector) && operation.Mnemonic != Mnemonic.Verw);
        if (usable && operation.OperandCount == 2)
        {
            context.Write(operation.First, operation.Mnemonic == Mnemonic.Lsl ? uint.MaxValue : IsCode(selector) ? codeRights : dataRights);
        }

        context.Registers.Status.Set(StatusFlags.Zero, usable);
    }

    private static uint SelectorInMemory(Context context) => context.Mmu.Load(context.Address + (uint)(context.Operation.Bits / 8), 16);

    private static void Load(Context context, uint register, uint selector)
    {
        Require(register == Ss
            ? IsData(selector) && (selector & PrivilegeBits) == PrivilegeBits
            : (ushort)selector <= PrivilegeBits || IsCode(selector) || IsData(selector));
        context.Registers.Selectors[(int)register] = (ushort)selector;
    }

    private static bool IsCode(uint selector) => (ushort)(selector | PrivilegeBits) == Registers.UserCode;

    /// <summary>The data segment, or a thread's storage: entries 6 to 8 of a 32-bit kernel's table, 12 to 14 of a 64-bit one's.</summary>
    private static bool IsData(uint selector) =>
        (ushort)(selector | PrivilegeBits) is Registers.UserData or 0x33 or 0x3B or 0x43 or 0x63 or 0x6B or 0x73;

    private static void Require(bool allowed)
    {
        if (!allowed)
        {
            throw new FaultException(Vector.GeneralProtection);
        }
    }
}
