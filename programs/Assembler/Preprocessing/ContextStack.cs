using MiniKernel.Programs.Assembler.Syntax;

namespace MiniKernel.Programs.Assembler.Preprocessing;

/// <summary>The stack of <c>%push</c> and <c>%pop</c>, through which macros such as if and endif share labels.</summary>
internal sealed class ContextStack
{
    private readonly List<Context> _contexts = [];
    private int _serial;

    public bool TopIs(Token name) => _contexts.Count > 0 && name.Is(_contexts[^1].Name);

    public void Push(string name) => _contexts.Add(new Context(name, $"..@c{++_serial}."));

    public void Rename(string name) => _contexts[IndexOf(1)] = _contexts[IndexOf(1)] with { Name = name };

    public void Pop() => _contexts.RemoveAt(IndexOf(1));

    /// <summary>The label for <c>$name</c>, in the top context, or for <c>$$name</c>, in the one below.</summary>
    public string Label(string name)
    {
        string bare = name.TrimStart('$');
        return _contexts[IndexOf(name.Length - bare.Length)].LabelPrefix + bare;
    }

    private int IndexOf(int fromTop) =>
        fromTop <= _contexts.Count ? _contexts.Count - fromTop : throw new AssemblyException(null, "this needs a context; %push one first");

    private sealed record Context(string Name, string LabelPrefix);
}
