namespace MiniKernel.Programs.Text;

/// <summary>Finds the name that a person probably meant.</summary>
public static class Spelling
{
    private const int LongestName = 64;

    /// <summary>"; did you mean 'x'?" to end a message with, or nothing when no name is near.</summary>
    public static string Suggest(string word, IEnumerable<string> names) =>
        Nearest(word, names) is { } name ? $"; did you mean '{name}'?" : "";

    public static string? Nearest(string word, IEnumerable<string> names)
    {
        if (word.Length > LongestName)
        {
            return null;
        }

        int tolerance = Math.Max(1, (word.Length + 1) / 3);
        return names
            .Where(name => Math.Abs(name.Length - word.Length) <= tolerance)
            .Select(name => (Name: name, Edits: Edits(word.ToLowerInvariant(), name.ToLowerInvariant())))
            .Where(candidate => candidate.Edits <= tolerance)
            .OrderBy(candidate => candidate.Edits)
            .Select(candidate => candidate.Name)
            .FirstOrDefault();
    }

    /// <summary>Insertions, deletions, replacements and swaps of neighbours that turn one word into the other.</summary>
    private static int Edits(string a, string b)
    {
        int[,] cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                int replace = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                cost[i, j] = Math.Min(replace, Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
