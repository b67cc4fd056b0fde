using System.Numerics;
using MiniKernel.Boot;

namespace MiniKernel.Scheduling;

/// <summary>A FIFO queue for each of the 140 priorities, and a bitmap of those in use. No operation depends on how full it is.</summary>
public sealed class PriorityArray
{
    private const int Levels = ProcessSpec.LowestPriority + 1;

    private readonly LinkedList<IProcess>?[] _queues = new LinkedList<IProcess>[Levels];
    private readonly ulong[] _bitmap = new ulong[(Levels + 63) / 64];

    /// <summary>The head of the most urgent queue: the first set bit says which that is.</summary>
    public IProcess? First
    {
        get
        {
            for (int word = 0; word < _bitmap.Length; word++)
            {
                if (_bitmap[word] != 0)
                {
                    return _queues[(word * 64) + BitOperations.TrailingZeroCount(_bitmap[word])]!.First!.Value;
                }
            }

            return null;
        }
    }

    /// <summary>A process keeps its own node, so that taking it out needs no search.</summary>
    public void Append(LinkedListNode<IProcess> node, int level)
    {
        (_queues[level] ??= []).AddLast(node);
        _bitmap[level / 64] |= 1UL << (level % 64);
    }

    public void Remove(LinkedListNode<IProcess> node, int level)
    {
        _queues[level]!.Remove(node);
        if (_queues[level]!.Count == 0)
        {
            _bitmap[level / 64] &= ~(1UL << (level % 64));
        }
    }

    /// <summary>The queues in use, or one empty line so that an empty array still shows.</summary>
    public IEnumerable<RunQueue> Show(string name) => Enumerable.Range(0, Levels)
        .Where(level => _queues[level]?.Count > 0)
        .Select(level => new RunQueue(name, _queues[level]!, level))
        .DefaultIfEmpty(new RunQueue(name, []));
}
