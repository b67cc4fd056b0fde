using System.Globalization;
using MiniKernel.Processes;
using MiniKernel.Programs.Text;

namespace MiniKernel.Tui.Reports.Layout;

/// <summary>Users' names and text, made safe and short enough for a report.</summary>
internal static class Names
{
    public const int LongestLabel = 28;

    /// <summary>"P2 primes", or just "P2" if that is its name.</summary>
    public static string Label(Process process, int longest = LongestLabel) =>
        Shorten(process.Name == $"{process}" ? process.Name : $"{process} {process.Name}", longest);

    public static string Shorten(string text, int longest)
    {
        var letters = new StringInfo(PlainText.Line(text));
        return letters.LengthInTextElements <= longest ? letters.String : letters.SubstringByTextElements(0, longest - 1) + "…";
    }

    public static string Count(long count, string noun, string? plural = null) => $"{count} {(count == 1 ? noun : plural ?? noun + "s")}";
}
