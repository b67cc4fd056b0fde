using System.Text.RegularExpressions;
using MiniKernel.Programs.Text;
using MiniKernel.Programs.Workloads.Rules;

namespace MiniKernel.Programs.Workloads.TaskSets;

/// <summary>What a column holds.</summary>
internal enum Role
{
    Unknown,
    Name,
    Wcet,
    Period,
    Deadline,
    Arrival,
    Priority,
    Jitter,
    Processor,
}

/// <summary>What a column's heading means.</summary>
/// <param name="Role">What the column holds.</param>
/// <param name="Doubt">Of two columns that claim one role, the one with less doubt has it: "Period" beats "P".</param>
/// <param name="Unit">What follows the name, such as "ms"; empty if nothing does.</param>
internal readonly partial record struct Heading(Role Role, int Doubt, string Unit)
{
    /// <summary>Each role's names in lower case with no spacing, the surest group first.</summary>
    private static readonly (Role Role, string Groups)[] Names =
    [
        (Role.Name, "name | task process job thread τ tau | id pid tid no nr number index"),
        (Role.Wcet, "wcet worstcaseexecutiontime | executiontime execution exectime exec computationtime computation comptime computetime "
            + "burst bursttime cpuburst cpubursttime cputime servicetime service processingtime runtime runningtime length duration "
            + "cost capacity budget | c ci bt e ei et"),
        (Role.Period, "period | periods periodicity timeperiod interarrivaltime mininterarrivaltime minimuminterarrivaltime cycletime "
            + "| t ti p pi"),
        (Role.Deadline, "deadline relativedeadline reldeadline | deadlines deadlinetime | d di dl"),
        (Role.Arrival, "offset phase arrival arrivaltime release releasetime | arrive arrives arrivetime firstrelease activation "
            + "activationtime activationdate acttime readytime submittime | at a ai o oi ri φ φi phi"),
        (Role.Priority, "priority | prio priorities prioritylevel | pri pr"),
        (Role.Jitter, "jitter releasejitter | j ji"),
        (Role.Processor, "processor core component pe | processorid coreid componentid cpuid"),
    ];

    private static readonly Dictionary<string, Heading> Known = Names
        .SelectMany(entry => entry.Groups.Split(" | ").SelectMany((group, doubt) =>
            group.Split(' ').Select(name => (name, new Heading(entry.Role, doubt, "")))))
        .ToDictionary();

    public bool IsTime => Role is Role.Wcet or Role.Period or Role.Deadline or Role.Arrival;

    public static Heading Of(string text)
    {
        if (text.Length > WorkloadRules.LongestName)
        {
            return new Heading(Role.Unknown, 0, "");
        }

        string bare = Brackets().Replace(text, " ").Trim();
        string[] remarks = [.. Brackets().Matches(text).Select(match => match.Groups[1].Value.Trim())];
        Heading heading = Find(bare);
        if (heading.Role == Role.Unknown && TrailingUnit().Match(bare) is { Success: true } unit)
        {
            return Find(bare[..unit.Index]) with { Unit = unit.Groups[1].Value };
        }

        // "Period (T)" and "C (execution time)" name the column twice; "Period (ms)" gives a unit.
        heading = heading.Role != Role.Unknown ? heading : remarks.Where(remark => remark.Length > 3).Select(Find).FirstOrDefault();
        return heading with { Unit = remarks.FirstOrDefault(remark => Find(remark).Role != heading.Role) ?? "" };
    }

    /// <summary>The role that an unknown heading may have been meant for, as "Peroid" and "Min period" are.</summary>
    public static Role Resembling(string text)
    {
        string word = Squeeze(Brackets().Replace(text, ""));
        string[] telling = [.. Known
            .Where(name => name.Value.Doubt == 0 && name.Value.Role != Role.Name && name.Key.Length > 4)
            .Select(name => name.Key)];
        string? near = telling.FirstOrDefault(word.Contains) ?? Spelling.Nearest(word, telling);
        return near is null ? Role.Unknown : Known[near].Role;
    }

    private static Heading Find(string text)
    {
        string word = Squeeze(text);
        return Known.TryGetValue(word, out Heading heading) || Known.TryGetValue(Owner().Replace(word, ""), out heading)
            ? heading
            : new Heading(Role.Unknown, 0, "");
    }

    private static string Squeeze(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    [GeneratedRegex(@"[(\[]([^)\]]*)[)\]]")]
    private static partial Regex Brackets();

    [GeneratedRegex(
        @"(?:[ _/-]+(?:in[ _])?|(?=ms$))(s|sec|seconds|ms|msec|milliseconds|us|µs|μs|microseconds|ns|ticks)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex TrailingUnit();

    [GeneratedRegex("^(task|process|job|thread)")]
    private static partial Regex Owner();
}
