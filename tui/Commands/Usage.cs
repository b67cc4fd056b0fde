using System.CommandLine;
using System.CommandLine.Parsing;
using MiniKernel.Programs.Text;

namespace MiniKernel.Tui.Commands;

/// <summary>Says what is wrong with a command line, in place of the parser's own words.</summary>
internal static class Usage
{
    public static void Check(ParseResult parsed, string[] guestArguments)
    {
        Command command = parsed.CommandResult.Command;
        string help = command is Subcommand ? $"; see 'minikernel {command.Name} --help'" : "; see 'minikernel --help'";

        if (command is not Subcommand && parsed.UnmatchedTokens is [var first, ..] && !IsFlag(first))
        {
            string near = Spelling.Suggest(first, command.Subcommands.Select(known => known.Name));
            string advice = near != "" ? near : $"; if it is something to watch, type 'minikernel boot {first}', or else see --help";
            throw new InputException($"there is no command '{first}'{advice}");
        }

        // The parser takes a flag that it does not know for an argument.
        IEnumerable<string> arguments = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens.Select(token => token.Value));
        if (arguments.Concat(parsed.UnmatchedTokens).FirstOrDefault(IsFlag) is { } flag)
        {
            throw new InputException($"{command.Name} has no flag '{flag}'{Advise(command, flag.Split('=')[0]) ?? help}");
        }

        if (parsed.UnmatchedTokens is [var extra, ..])
        {
            throw new InputException($"{command.Name} has no use for '{extra}'{help}");
        }

        if (parsed.Errors is [var error, ..])
        {
            throw new InputException(Reword(error, command) + help);
        }

        if (guestArguments.Length > 0 && command is not Subcommand { TakesGuestArguments: true })
        {
            throw new InputException($"only exec, run and boot take words after '--', which are a program's arguments{help}");
        }
    }

    private static bool IsFlag(string word) => word is ['-', _, ..];

    private static string? Advise(Command command, string flag) =>
        Spelling.Suggest(flag, command.Options.Select(known => known.Name).Append("--help")) is { Length: > 0 } near ? near
        : command is ExecCommand ? "; if it is for the program, put it after '--'"
        : null;

    private static string Reword(ParseError error, Command command) => error.SymbolResult switch
    {
        OptionResult { Tokens.Count: > 1 } flag => $"{flag.Option.Name} is given more than once",
        OptionResult flag => $"{flag.Option.Name} needs a value: {flag.Option.Name} {flag.Option.HelpName}",
        ArgumentResult missing => $"{command.Name} needs {missing.Argument.Name}: {missing.Argument.Description}",
        _ => error.Message.TrimEnd('.'),
    };
}
