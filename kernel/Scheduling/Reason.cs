using System.Runtime.CompilerServices;

namespace MiniKernel.Scheduling;

/// <summary>
/// Why a policy chose as it did. Write it as a string: <c>$"period {a} &lt; {b}"</c>. The values are kept,
/// and turned into text only if someone reads it, since most of a long run's reasons are never read.
/// </summary>
[InterpolatedStringHandler]
public struct Reason
{
    private readonly object? _parts;
    private int _count;

    /// <summary>Called by the compiler for an interpolated string.</summary>
    public Reason(int literalLength, int formattedCount)
    {
        _ = literalLength;
        _parts = new object?[(2 * formattedCount) + 1];
    }

    private Reason(string text) => _parts = text;

    public static implicit operator Reason(string text) => new(text);

    public void AppendLiteral(string text) => Append(text);

    // Anything that could change before it is read becomes text now.
    public void AppendFormatted<T>(T value) => Append(value is ValueType and IConvertible or IProcess ? value : value?.ToString());

    public void AppendFormatted<T>(T value, int alignment = 0, string? format = null) =>
        Append(string.Format($"{{0,{alignment}:{format}}}", value));

    public override readonly string ToString() => _parts is object?[] parts ? string.Concat(parts) : (string?)_parts ?? "";

    private void Append(object? part) => ((object?[])_parts!)[_count++] = part;
}
