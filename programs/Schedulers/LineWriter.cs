using System.Text;

namespace MiniKernel.Programs.Schedulers;

/// <summary>Hands on what is written to it a line at a time, cutting a long one short.</summary>
internal sealed class LineWriter(Action<string> onLine) : TextWriter
{
    private const int LongestLine = 500;

    private readonly StringBuilder _line = new();

    public override Encoding Encoding => Encoding.Unicode;

    public override void Write(char value)
    {
        if (value == '\n')
        {
            onLine(_line.ToString());
            _line.Clear();
        }
        else if (value != '\r' && _line.Length < LongestLine)
        {
            _line.Append(value);
        }
    }
}
