using MiniKernel.Boot;
using MiniKernel.Vm.Memory;

namespace MiniKernel.Processes;

/// <summary>An address space with its heap's end. Processes cloned with CLONE_VM share one.</summary>
internal sealed class ProcessMemory
{
    private readonly Tally _tally;
    private AddressSpace? _space;
    private int _users = 1;
    private int _mappings;

    public ProcessMemory(ProgramImage image, Tally tally)
        : this(image, image.Space.Fork(), image.End, tally)
    {
    }

    private ProcessMemory(ProgramImage image, AddressSpace space, uint programBreak, Tally tally)
    {
        (Image, _space, Break, _tally) = (image, space, programBreak, tally);
        Recount();
    }

    public ProgramImage Image { get; }

    public AddressSpace Space => _space ?? throw new InvalidOperationException("The memory of a process was used after its end.");

    /// <summary>The end of the heap, which <c>brk</c> moves.</summary>
    public uint Break { get; set; }

    /// <summary>Whether it may have no more mappings.</summary>
    public bool IsCrowded => _mappings >= Limits.Mappings || _tally.Mappings >= Limits.MappingsInAll;

    public bool CanBeCopied => _tally.Mappings + _mappings <= Limits.MappingsInAll;

    public ProcessMemory Copy() => new(Image, Space.Fork(), Break, _tally);

    /// <summary>To be called when its mappings may have changed.</summary>
    public void Recount()
    {
        int mappings = _space?.Regions.Count ?? 0;
        _tally.Mappings += mappings - _mappings;
        _mappings = mappings;
    }

    public ProcessMemory Share()
    {
        _users++;
        return this;
    }

    public void Release()
    {
        if (--_users == 0)
        {
            Space.Release();
            _space = null;
            Recount();
        }
    }

    /// <summary>What all address spaces together use. A mapping needs no frame, but the kernel's note of it takes room.</summary>
    internal sealed class Tally
    {
        public int Mappings { get; set; }
    }
}
