using MiniKernel.Tui.Debugging;
using MiniKernel.Vm.Cpu;

namespace MiniKernel.Tui.Gdb;

/// <summary>The registers as gdb numbers them for the i386.</summary>
internal static class GdbRegisters
{
    public const int Eip = 8, Eflags = 9;
    public const int Count = 32;

    private const int FirstSelector = 10, FirstFloat = 16, FloatControl = 24, FloatStatus = 25, FloatTags = 26;

    public static IReadOnlyList<string> Names { get; } =
    [
        .. Locations.RegisterNames, "eip", "eflags", "cs", "ss", "ds", "es", "fs", "gs",
        .. Enumerable.Range(0, 8).Select(i => $"st{i}"), "fctrl", "fstat", "ftag", "fiseg", "fioff", "foseg", "fooff", "fop",
    ];

    /// <summary>Tells gdb what machine this is, so that it need not be given the executable first.</summary>
    public static string TargetDescription
    {
        get
        {
            (string Name, int Bit)[] flags = [("CF", 0), ("PF", 2), ("AF", 4), ("ZF", 6), ("SF", 7), ("IF", 9), ("DF", 10), ("OF", 11)];
            return "<?xml version=\"1.0\"?><target><architecture>i386</architecture><feature name=\"org.gnu.gdb.i386.core\">"
                + "<flags id=\"i386_eflags\" size=\"4\">"
                + string.Concat(flags.Select(flag => $"<field name=\"{flag.Name}\" start=\"{flag.Bit}\" end=\"{flag.Bit}\"/>"))
                + "</flags>"
                + string.Concat(Names.Select((name, number) => $"<reg name=\"{name}\" {Attributes(name, number)}/>"))
                + "</feature></target>";
        }
    }

    public static byte[] Read(Registers cpu, int number) => number switch
    {
        < Eip => BitConverter.GetBytes(cpu[number]),
        Eip => BitConverter.GetBytes(cpu.Eip),
        Eflags => BitConverter.GetBytes(cpu.Eflags),
        < FirstFloat => BitConverter.GetBytes(new uint[] { cpu.Cs, cpu.Ss, cpu.Ds, cpu.Es, cpu.Fs, cpu.Gs }[number - FirstSelector]),
        < FloatControl => cpu.Fpu.Bytes(number - FirstFloat),
        FloatControl => BitConverter.GetBytes((uint)cpu.Fpu.ControlWord),
        FloatStatus => BitConverter.GetBytes((uint)cpu.Fpu.StatusWord),
        FloatTags => BitConverter.GetBytes((uint)cpu.Fpu.TagWord),
        _ => new byte[sizeof(uint)],
    };

    /// <summary>The segment selectors and the x87's record of its last instruction cannot be written.</summary>
    public static bool IsWritable(int number) => number is <= Eflags or (>= FirstFloat and <= FloatTags);

    public static void Write(Registers cpu, int number, byte[] bytes)
    {
        byte[] After(int register) => register == number ? bytes : Read(cpu, register);
        ushort Word(int register) => BitConverter.ToUInt16(After(register));
        switch (number)
        {
            case < Eip:
                cpu[number] = BitConverter.ToUInt32(bytes);
                break;
            case Eip:
                cpu.Eip = BitConverter.ToUInt32(bytes);
                break;
            case Eflags:
                cpu.Eflags = BitConverter.ToUInt32(bytes);
                break;
            default:
                cpu.Fpu.Load(Word(FloatControl), Word(FloatStatus), Word(FloatTags), [.. Enumerable.Range(FirstFloat, 8).Select(After)]);
                break;
        }
    }

    private static string Attributes(string name, int number) => number switch
    {
        Eip => "bitsize=\"32\" type=\"code_ptr\"",
        Eflags => "bitsize=\"32\" type=\"i386_eflags\"",
        < FirstFloat => $"bitsize=\"32\" type=\"{(name is "esp" or "ebp" ? "data_ptr" : "int32")}\"",
        < FloatControl => "bitsize=\"80\" type=\"i387_ext\"",
        _ => "bitsize=\"32\" type=\"int\" group=\"float\"",
    };
}
