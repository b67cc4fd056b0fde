namespace MiniKernel.Boot;

/// <summary>The numbers that a workload gives to the policies, in ms.</summary>
public sealed record Tuning
{
    /// <summary>The turn under <c>rr</c>.</summary>
    public int Quantum { get; init; } = 4;

    /// <summary>The quantum of each <c>mlfq</c> queue, highest first.</summary>
    public IReadOnlyList<int> Quanta { get; init; } = [10, 10, 10];

    /// <summary>How many quanta a process may use in each <c>mlfq</c> queue; 1 where the list ends.</summary>
    public IReadOnlyList<int> Allotments { get; init; } = [];

    /// <summary>How often <c>mlfq</c> lifts everyone to the top queue; 0 is never.</summary>
    public int Boost { get; init; }

    public int QuantumMin { get; init; } = 20;

    public int QuantumStep { get; init; } = 2;

    /// <summary>The quantum under <c>linux</c>: the higher the priority, the longer.</summary>
    public long LinuxQuantum(int priority) => ((long)QuantumStep * (ProcessSpec.LowestPriority - priority)) + QuantumMin;
}
