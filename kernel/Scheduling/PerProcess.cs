using System.Runtime.CompilerServices;

namespace MiniKernel.Scheduling;

/// <summary>A policy's own notes on each process: made at first use, kept while it sleeps, and gone when it is.</summary>
public sealed class PerProcess<T>(Func<IProcess, T> create)
    where T : class
{
    private readonly ConditionalWeakTable<IProcess, T> _notes = [];

    public T this[IProcess process] => _notes.GetOrAdd(process, create);
}
