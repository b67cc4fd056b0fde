using MiniKernel.Boot;
using MiniKernel.Vm.Memory;

namespace MiniKernel.Processes;

/// <summary>A program laid out in memory once. Each process that runs it starts as a copy-on-write fork of this.</summary>
internal sealed class ProgramImage
{
    private const uint LoopAddress = 0x0804_8000;

    /// <param name="executable">Null for the built-in loop.</param>
    /// <param name="memory">Where its pages come from.</param>
    public ProgramImage(Executable? executable, PhysicalMemory memory)
    {
        Executable = executable;
        Space = new AddressSpace(memory);
        Elf = executable is null ? null : ElfFile.Parse(executable.Image);
        IReadOnlyList<ElfFile.Segment> segments = Elf?.Segments
            ?? [new(LoopAddress, (uint)Loop.Length, Rights.Read | Rights.Execute, Loop)];
        foreach (ElfFile.Segment segment in segments)
        {
            uint start = Layout.PageDown(segment.Address);
            uint end = (uint)Layout.PageUp((long)segment.Address + segment.Size);
            string name = segment.Rights.HasFlag(Rights.Execute) ? "code" : segment.Rights.HasFlag(Rights.Write) ? "data" : "read-only";
            Space.Map(new Region(start, end - start, segment.Rights, name, Shared: false));
            End = Math.Max(End, end);
        }

        // Filled only when all are mapped, since two segments may share a page.
        IsComplete = segments.All(segment => Space.Poke(segment.Address, segment.Contents.Span));
        Space.Map(new Region(Layout.StackStart, Limits.Stack, Elf?.StackRights ?? Rights.Read | Rights.Write, "stack", Shared: false));
    }

    public Executable? Executable { get; }

    public ElfFile? Elf { get; }

    public AddressSpace Space { get; }

    public uint Entry => Elf?.Entry ?? LoopAddress;

    /// <summary>Where the heap starts.</summary>
    public uint End { get; }

    /// <summary>False if memory ran out while loading.</summary>
    public bool IsComplete { get; }

    /// <summary>again: inc eax; jmp again</summary>
    private static byte[] Loop => [0x40, 0xEB, 0xFD];
}
