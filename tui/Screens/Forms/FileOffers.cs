using MiniKernel.Tui.Screens.Controls;

namespace MiniKernel.Tui.Screens.Forms;

/// <summary>The files and folders whose paths start with what has been typed.</summary>
internal static class FileOffers
{
    private const int MostEntries = 5000;

    /// <param name="typed">A path so far.</param>
    /// <param name="extensions">Those worth offering. Any other file can still be typed.</param>
    public static List<Offer> For(string typed, params string[] extensions)
    {
        int name = typed.AsSpan().LastIndexOfAny('/', Path.DirectorySeparatorChar) + 1;
        (string folder, string start) = (typed[..name], typed[name..]);
        try
        {
            IEnumerable<Offer> entries = new DirectoryInfo(folder == "" ? "." : folder).EnumerateFileSystemInfos().Take(MostEntries)
                .Where(entry => entry.Name.StartsWith(start, StringComparison.OrdinalIgnoreCase) && (start != "" || entry.Name[0] != '.'))
                .Where(entry => entry is DirectoryInfo || extensions.Contains(entry.Extension, StringComparer.OrdinalIgnoreCase))
                .Select(entry => new Offer(folder + entry.Name + (entry is DirectoryInfo ? "/" : ""), LeadsOn: entry is DirectoryInfo))
                .OrderBy(offer => offer.LeadsOn).ThenBy(offer => offer.Text, StringComparer.OrdinalIgnoreCase);
            return [.. start == "" ? entries.Append(new Offer($"{folder}../", LeadsOn: true)) : entries];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return [];
        }
    }
}
