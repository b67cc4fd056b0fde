namespace MiniKernel.Tui.Screens.History;

/// <summary>The latest items, oldest first. Adding to a full ring forgets one.</summary>
internal sealed class Ring<T>(int capacity)
{
    private readonly T[] _items = new T[capacity];

    /// <summary>How many were ever added.</summary>
    public long Total { get; private set; }

    public int Count => (int)Math.Min(Total, capacity);

    public long Forgotten => Total - Count;

    public T this[int index] => _items[(Forgotten + index) % capacity];

    public void Add(T item) => _items[Total++ % capacity] = item;
}
