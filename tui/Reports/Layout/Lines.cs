using System.Text;

namespace MiniKernel.Tui.Reports.Layout;

/// <summary>Reports are UTF-8 with bare line feeds on every host, so that a run gives the same bytes everywhere.</summary>
internal static class Lines
{
    public static void WriteLine(this Stream output, string line = "")
    {
        output.Write(Encoding.UTF8.GetBytes(line));
        output.WriteByte((byte)'\n');
    }

    public static void WriteLines(this Stream output, IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            output.WriteLine(line);
        }
    }

    /// <summary>Puts a blank line between those that are not empty.</summary>
    public static void WriteParagraphs(this Stream output, params IEnumerable<IEnumerable<string>> paragraphs) => output.WriteLines(
        paragraphs.Select(lines => lines.ToList()).Where(lines => lines.Count > 0).SelectMany(lines => lines.Prepend("")).Skip(1));
}
