using MiniKernel.Tui.Debugging;
using MiniKernel.Vm.Cpu;

namespace MiniKernel.Tui.Gdb;

/// <summary>The registers as gdb numbers them for the i386.</summary>
internal static class GdbRegisters
{
    public const int Eip = 8, Eflags = 9;
    public const int Count = 32;

    private const int FirstSelector = 10, FirstFloat = 16, FirstFloatControl = 24;

    /// <summary>Tells gdb what machine this is, so that it need not be given the executable first.</summary>
    public static string TargetDescription
    {
        get
        {
            (string Name, int Bit)[] flags = [("CF", 0), ("PF", 2), ("AF", 4), ("ZF", 6), ("SF", 7), ("IF", 9), ("DF", 10), ("OF", 11)];
            string[] names =
            [
                .. Locations.RegisterNames, "eip", "eflags", "cs", "ss", "ds", "es", "fs", "gs",
                .. Enumerable.Range(0, 8).Select(i => $"st{i}"), "fctrl", "fstat", "ftag", "fiseg", "fioff", "foseg", "fooff", "fop",
            ];
            return "<?xml version=\"1.0\"?><target><architecture>i386</architecture><feature name=\"org.gnu.gdb.i386.core\">"
                + "<flags id=\"i386_eflags\" size=\"4\">"
                + string.Concat(flags.Select(flag => $"<field name=\"{flag.Name}\" start=\"{flag.Bit}\" end=\"{flag.Bit}\"/>"))
                + "</flags>"
                + string.Concat(names.Select((name, number) => $"<reg name=\"{name}\" {Attributes(name, number)}/>"))
                + "</feature></target>";
        }
    }

    public static byte[] Read(Registers cpu, int number) => number switch
    {
        < Eip => BitConverter.GetBytes(cpu[number]),
        Eip => BitConverter.GetBytes(cpu.Eip),
        Eflags => BitConverter.GetBytes(cpu.Eflags),
        < FirstFloat => BitConverter.GetBytes(new uint[] { cpu.Cs, cpu.Ss, cpu.Ds, cpu.Es, cpu.Fs, cpu.Gs }[number - FirstSelector]),
        < FirstFloatControl => cpu.Fpu.Bytes(number - FirstFloat),
        FirstFloatControl => BitConverter.GetBytes((uint)cpu.Fpu.ControlWord),
        FirstFloatControl + 1 => BitConverter.GetBytes((uint)cpu.Fpu.StatusWord),
        FirstFloatControl + 2 => BitConverter.GetBytes((uint)cpu.Fpu.TagWord),
        _ => new byte[sizeof(uint)],
    };

    /// <summary>Only the general registers, EIP and EFLAGS can be written.</summary>
    public static void Write(Registers cpu, int number, uint value)
    {
        switch (number)
        {
            case Eip:
                cpu.Eip = value;
                break;
            case Eflags:
                cpu.Eflags = value;
                break;
            default:
                cpu[number] = value;
                break;
        }
    }

    public static string NameOf(int number) => number switch { Eip => "eip", Eflags => "eflags", _ => Locations.RegisterNames[number] };

    private static string Attributes(string name, int number) => number switch
    {
        Eip => "bitsize=\"32\" type=\"code_ptr\"",
        Eflags => "bitsize=\"32\" type=\"i386_eflags\"",
        < FirstFloat => $"bitsize=\"32\" type=\"{(name is "esp" or "ebp" ? "data_ptr" : "int32")}\"",
        < FirstFloatControl => "bitsize=\"80\" type=\"i387_ext\"",
        _ => "bitsize=\"32\" type=\"int\" group=\"float\"",
    };
}
