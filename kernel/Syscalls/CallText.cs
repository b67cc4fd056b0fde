using System.Text;
using MiniKernel.Files;
using MiniKernel.Processes;

namespace MiniKernel.Syscalls;

/// <summary>
/// A system call as strace shows it. Guest memory is copied at once, since it will change; the text is made only on demand.
/// Signature letters: d decimal, x hexadecimal, o octal, g signal, f open flags, s string, w bytes written (their count is
/// the next argument), r bytes read, t timespec, T 64-bit timespec, p a pipe's two descriptors. "=x" shows the result in hexadecimal.
/// </summary>
internal sealed class CallText
{
    private const int LongestQuote = 32;
    private const int LastErrno = 4095;

    private readonly SystemCall _entry;
    private readonly Call _call;
    private readonly int _count;
    private readonly byte[]?[] _pointees;
    private int? _result;
    private Wait? _wait;

    public CallText(SystemCall entry, Call call)
    {
        (_entry, _call) = (entry, call);
        _count = entry.Signature.Length - (entry.Signature.EndsWith("=x", StringComparison.Ordinal) ? 2 : 0);
        _pointees = new byte[_count][];
        for (int i = 0; i < _count; i++)
        {
            _pointees[i] = entry.Signature[i] switch
            {
                's' => CopyString(call[i]),
                'w' => Copy(call[i], call[i + 1]),
                't' => Copy(call[i], 8),
                'T' => Copy(call[i], 16),
                _ => null,
            };
        }
    }

    public void Finish(int result)
    {
        _wait = _call.Process.Wait;
        _result = _call.Process.IsAlive ? result : null;
        int filled = _entry.Signature.AsSpan().IndexOfAny('r', 'p');
        if (filled >= 0 && _result >= 0)
        {
            _pointees[filled] = Copy(_call[filled], _entry.Signature[filled] == 'r' ? (uint)result : 8);
        }
    }

    public override string ToString()
    {
        string outcome = _result switch
        {
            null => "= ?",
            _ when _wait is not null => $"<waits for {_wait}>",
            < 0 and >= -LastErrno => $"= -1 {(Errno)(-_result)}",
            _ => _count < _entry.Signature.Length ? $"= 0x{_result:x}" : $"= {_result}",
        };
        return $"{_entry.Name}({string.Join(", ", Enumerable.Range(0, _count).Select(Argument))}) {outcome}";
    }

    private static string Quote(byte[] bytes)
    {
        var text = new StringBuilder("\"");
        foreach (byte value in bytes.Take(LongestQuote))
        {
            text.Append(value switch
            {
                (byte)'\n' => "\\n",
                (byte)'\t' => "\\t",
                (byte)'"' or (byte)'\\' => $"\\{(char)value}",
                >= 0x20 and < 0x7F => $"{(char)value}",
                _ => $"\\x{value:x2}",
            });
        }

        return text.Append(bytes.Length > LongestQuote ? "\"..." : "\"").ToString();
    }

    private static string FlagsText(uint flags)
    {
        (OpenFlags Flag, string Name)[] names =
        [
            (OpenFlags.Create, "|O_CREAT"), (OpenFlags.Exclusive, "|O_EXCL"), (OpenFlags.Truncate, "|O_TRUNC"),
            (OpenFlags.Append, "|O_APPEND"), (OpenFlags.NonBlocking, "|O_NONBLOCK"), (OpenFlags.CloseOnExec, "|O_CLOEXEC"),
        ];
        string access = (flags & 3) switch { 0 => "O_RDONLY", 1 => "O_WRONLY", _ => "O_RDWR" };
        return access + string.Concat(names.Where(name => ((OpenFlags)flags).HasFlag(name.Flag)).Select(name => name.Name));
    }

    private string Argument(int i) => (_entry.Signature[i], _pointees[i]) switch
    {
        ('d', _) => $"{_call.Int(i)}",
        ('o', _) => "0" + Convert.ToString(_call[i] & 0xFFF, 8),
        ('g', _) => _call[i] == 0 ? "0" : $"{(Signal)_call.Int(i)}",
        ('f', _) => FlagsText(_call[i]),
        ('t', { } time) => $"{{{BitConverter.ToInt32(time)} s, {BitConverter.ToInt32(time, 4)} ns}}",
        ('T', { } time) => $"{{{BitConverter.ToInt64(time)} s, {BitConverter.ToInt32(time, 8)} ns}}",
        ('p', { } ends) => $"[{BitConverter.ToInt32(ends)}, {BitConverter.ToInt32(ends, 4)}]",
        (_, { } bytes) => Quote(bytes),
        _ => _call[i] == 0 ? "0" : $"0x{_call[i]:x}",
    };

    /// <summary>One byte more than is quoted, to know whether there is more.</summary>
    private byte[]? Copy(uint address, uint length)
    {
        byte[] bytes = new byte[Math.Min(length, LongestQuote + 1)];
        return _call.Memory.TryRead(address, bytes) ? bytes : null;
    }

    private byte[]? CopyString(uint address)
    {
        byte[] bytes = new byte[LongestQuote + 1];
        int length = 0;
        while (length < bytes.Length && _call.Memory.TryRead(address + (uint)length, bytes.AsSpan(length, 1)) && bytes[length] != 0)
        {
            length++;
        }

        return _call.Memory.RegionAt(address) is null ? null : bytes[..length];
    }
}
