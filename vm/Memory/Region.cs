namespace MiniKernel.Vm.Memory;

[Flags]
public enum Rights
{
    None = 0,
    Read = 1,
    Write = 2,
    Execute = 4,
}

/// <summary>A run of whole pages with the same rights: one line of /proc/self/maps.</summary>
public sealed record Region(uint Start, uint Length, Rights Rights, string Name, bool Shared)
{
    /// <summary>The address after the last byte, which can be 2^32.</summary>
    internal long End => (long)Start + Length;

    /// <summary>Where a shared region's frames are kept.</summary>
    internal SharedPages? Backing { get; init; }

    /// <summary>No guest instruction can change these bytes, so what is decoded from them stays true.</summary>
    internal bool IsFixedCode => !Shared && (Rights & (Rights.Write | Rights.Execute)) == Rights.Execute;

    /// <summary>An x86 page has no read bit: whatever is accessible at all can be read.</summary>
    internal bool Allows(Rights access) => access == Rights.Read ? Rights != Rights.None : (Rights & access) == access;
}
