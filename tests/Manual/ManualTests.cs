using System.Text.RegularExpressions;
using MiniKernel.Tests.Support;

namespace MiniKernel.Tests.Manual;

/// <summary>
/// Runs the manual, each page from an empty folder and from top to bottom. In a <c>console</c> block, a line that starts with
/// "$ " and uses minikernel is followed by what a terminal would show, where a line "..." stands for any number of lines
/// and remarks that start with "minikernel: " may be left out.
/// A block that follows the line <c>&lt;!-- file: NAME --&gt;</c> is saved under that name.
/// </summary>
public partial class ManualTests
{
    public static TheoryData<string> Pages =>
    [
        .. Directory.GetFiles(Repository.Root, "README.md").Concat(Directory.GetFiles(Repository.PathOf("docs"), "*.md"))
            .Select(path => Path.GetRelativePath(Repository.Root, path))
            .Order(),
    ];

    [TheoryNeeding("sh")]
    [MemberData(nameof(Pages))]
    public void Each_command_prints_what_the_page_shows(string page)
    {
        using var folder = new Scratch();
        List<string> wrong = [];
        foreach (Match block in Block().Matches(File.ReadAllText(Repository.PathOf(page))))
        {
            if (block.Groups["file"].Success)
            {
                folder.Write(block.Groups["file"].Value, block.Groups["body"].Value);
            }
            else if (block.Groups["language"].Value == "console")
            {
                wrong.AddRange(Example().Matches(block.Groups["body"].Value).Select(example => Try(example, folder)).OfType<string>());
            }
        }

        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Each_link_within_the_project_leads_somewhere(string page)
    {
        string path = Repository.PathOf(page);
        IEnumerable<string> targets = Link().Matches(Block().Replace(File.ReadAllText(path), "")).Select(link => link.Groups[1].Value);

        Assert.All(targets, target => Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(path)!, target)), target));
    }

    [Theory]
    [InlineData("a\nb\n", "a\nb\n", true)]
    [InlineData("a\n...\nd\n", "a\nb\nc\nd\n", true)]
    [InlineData("...\nb\n...\n", "a\nb\nc\n", true)]
    [InlineData("a\n", "a\nb\n", false)]
    [InlineData("...\nb\n", "a\nab\n", false)]
    [InlineData("a.c\n", "abc\n", false)]
    public void Only_three_dots_stand_for_other_lines(string shown, string printed, bool agrees) =>
        Assert.Equal(agrees, Agrees(shown, printed));

    /// <returns>What is wrong, or null.</returns>
    private static string? Try(Match example, Scratch folder)
    {
        (string command, string shown) = (example.Groups["command"].Value, example.Groups["shown"].Value);
        bool needsGcc = CompilesC().IsMatch(command) && Tool.ReasonToSkip(["gcc"]) is not null;
        if (!UsesMinikernel().IsMatch(command) || NeedsAPerson().IsMatch(command) || needsGcc)
        {
            return null;
        }

        string printed = Cli.Shell($"exec 2>&1\n{command}", folder.Folder).Output;
        return Agrees(shown, printed) || Agrees(shown, Remark().Replace(printed, ""))
            ? null
            : $"$ {command}\n{printed[..Math.Min(printed.Length, 5000)]}but the page shows\n{shown}";
    }

    private static bool Agrees(string shown, string printed)
    {
        IEnumerable<string> lines = shown.TrimEnd().Split('\n').Select(line => line == "..." ? @"(.*\n)*" : Regex.Escape(line) + @"\n");
        return Regex.IsMatch(printed.TrimEnd() + "\n", $@"\A{string.Concat(lines)}\z");
    }

    [GeneratedRegex(@"(^<!-- file: (?<file>\S+) -->\n+)?^```(?<language>\w*)\n(?<body>(.*\n)*?)```$", RegexOptions.Multiline)]
    private static partial Regex Block();

    [GeneratedRegex(@"^\$ (?<command>.*)\n(?<shown>((?!\$ ).*\n)*)", RegexOptions.Multiline)]
    private static partial Regex Example();

    [GeneratedRegex(@"(^|[|;&] )minikernel ")]
    private static partial Regex UsesMinikernel();

    [GeneratedRegex(@"minikernel +(boot |#)|--gdb")]
    private static partial Regex NeedsAPerson();

    [GeneratedRegex(@"^minikernel: .*\n", RegexOptions.Multiline)]
    private static partial Regex Remark();

    [GeneratedRegex(@"\.c\b")]
    private static partial Regex CompilesC();

    [GeneratedRegex(@"\]\(([^#:)]+)(#[^)]*)?\)")]
    private static partial Regex Link();
}
