using System.Text;

namespace MiniKernel.Programs.Assembler.Syntax;

internal enum TokenKind
{
    Word,
    Number,
    String,
    Punctuation,
    End,
}

/// <summary>A piece of a line, as it was typed: a string keeps its quotes.</summary>
internal sealed record Token(TokenKind Kind, string Text, int Column, bool FollowsSpace = false)
{
    /// <summary>Instructions, registers and directives are the same in any case; labels are not.</summary>
    public string Keyword => Kind == TokenKind.Word ? Text.ToLowerInvariant() : Text;

    /// <summary>For messages.</summary>
    public string Quoted => Kind switch
    {
        TokenKind.End => "the end of the line",
        _ when Text.Length > 60 => $"'{Text[..60]}...'",
        TokenKind.String => Text,
        _ => $"'{Text}'",
    };

    public bool Is(string keyword) => Text.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    /// <summary>The text that would give these tokens again.</summary>
    public static string Join(IEnumerable<Token> tokens)
    {
        var text = new StringBuilder();
        foreach (Token token in tokens)
        {
            text.Append(token.FollowsSpace && text.Length > 0 ? " " : "").Append(token.Text);
        }

        return text.ToString();
    }
}
