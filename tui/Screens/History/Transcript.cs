using System.Runtime.InteropServices;
using System.Text;

namespace MiniKernel.Tui.Screens.History;

/// <summary>The console's last lines. A line has one writer, so output that interleaves is seen to.</summary>
internal sealed class Transcript
{
    /// <summary>The writer of what the person typed.</summary>
    public const int Keyboard = 0;

    private const int MostLines = 2000, LongestLine = 1024;

    private bool _isOpen;

    public Ring<(int Pid, List<byte> Bytes)> Lines { get; } = new(MostLines);

    /// <summary>How many writes there have been.</summary>
    public long Writes { get; private set; }

    public string TextOf(int line) => Encoding.UTF8.GetString(CollectionsMarshal.AsSpan(Lines[line].Bytes)).TrimEnd('\r');

    public void Write(int pid, ReadOnlySpan<byte> bytes)
    {
        Writes++;
        _isOpen = _isOpen && Lines[Lines.Count - 1].Pid == pid;
        bytes = bytes[Math.Max(0, bytes.Length - (MostLines * LongestLine))..];
        while (!bytes.IsEmpty)
        {
            List<byte> line = _isOpen ? Lines[Lines.Count - 1].Bytes : NewLine(pid);
            ReadOnlySpan<byte> part = bytes[..Fitting(bytes, LongestLine - line.Count)];
            int end = bytes[..Math.Min(bytes.Length, part.Length + 1)].IndexOf((byte)'\n');
            line.AddRange(end < 0 ? part : part[..end]);
            bytes = bytes[(end < 0 ? part.Length : end + 1)..];
            _isOpen = end < 0 && bytes.IsEmpty;
        }
    }

    /// <summary>As many bytes as there is room for, and the rest of a UTF-8 character that would be split.</summary>
    private static int Fitting(ReadOnlySpan<byte> bytes, int room)
    {
        int count = Math.Clamp(room, 0, bytes.Length);
        while (count < bytes.Length && count < room + 3 && (bytes[count] & 0xC0) == 0x80)
        {
            count++;
        }

        return count;
    }

    /// <summary>Takes over the buffer of the line that is forgotten, so endless output allocates nothing.</summary>
    private List<byte> NewLine(int pid)
    {
        List<byte> line = Lines.Count == MostLines ? Lines[0].Bytes : [];
        line.Clear();
        Lines.Add((pid, line));
        return line;
    }
}
