using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using MiniKernel.Scheduling;

namespace MiniKernel.Programs.Schedulers;

/// <summary>
/// Copies a user's source with a call of the <see cref="Watchdog"/> in every loop and function, since .NET can neither stop a
/// thread nor survive a stack overflow. No line break is added or lost, so stack traces keep the user's line numbers.
/// </summary>
internal sealed class Checkpoints(SemanticModel model)
{
    public const string Watch = $"__Watchdog.{nameof(Watchdog.Current)}";
    public const string Alias = $"global using __Watchdog = MiniKernel.Programs.Schedulers.{nameof(Watchdog)};";

    private const string IsCalm = $"{Watch}.{nameof(Watchdog.IsCalm)}";

    private readonly string _source = model.SyntaxTree.ToString();
    private readonly StringBuilder _text = new();
    private int _copied;

    public static string AddTo(SemanticModel model)
    {
        var checkpoints = new Checkpoints(model);
        checkpoints.Copy(model.SyntaxTree.GetRoot());
        return checkpoints._text.ToString();
    }

    public static int LineOf(SyntaxNode node) => node.GetLocation().GetLineSpan().StartLinePosition.Line + 1;

    private static string Enter(SyntaxNode node) => $"{Watch}.{nameof(Watchdog.Enter)}({LineOf(node)})";

    private static string Repeat(SyntaxNode loop, string turn) => $"{Watch}.{nameof(Watchdog.Repeat)}({LineOf(loop)}, {turn});";

    private static string Turns(SyntaxNode loop) => $"__turns{loop.SpanStart}";

    private static bool IsLoop(SyntaxNode? node) =>
        node is WhileStatementSyntax or DoStatementSyntax or ForStatementSyntax or CommonForEachStatementSyntax;

    private static bool IsFunction(SyntaxNode? node) => node
        is BaseMethodDeclarationSyntax or AccessorDeclarationSyntax or LocalFunctionStatementSyntax or AnonymousFunctionExpressionSyntax;

    /// <summary>A field's initializer and a call of base(...) run before any constructor's body, and can recurse too.</summary>
    private static bool IsInInitializer(SyntaxNode node) => !node.Ancestors().Any(outer =>
        outer is StatementSyntax or ArrowExpressionClauseSyntax or LambdaExpressionSyntax or ParameterSyntax or AttributeSyntax);

    /// <summary>A member's <c>=></c> and its semicolon go, since the body becomes a block.</summary>
    private static bool IsDropped(SyntaxToken token) => token.Parent is ArrowExpressionClauseSyntax
        || (token.IsKind(SyntaxKind.SemicolonToken) && token.Parent!.ChildNodes().Any(child => child is ArrowExpressionClauseSyntax));

    private void Copy(SyntaxNode node)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        Wrap[] wraps = [.. WrapsOf(node)];
        CopyUpTo(node.SpanStart);
        _text.AppendJoin("", wraps.Select(wrap => wrap.Before));
        if (HostCalls.Replacement(node, model) is { } replacement)
        {
            Replace(node.Span, replacement);
        }
        else if (node is not LambdaExpressionSyntax || model.GetTypeInfo(node).ConvertedType?.Name != "Expression")
        {
            CopyChildren(node); // but an expression tree cannot hold statements
        }

        CopyUpTo(node.Span.End);
        _text.AppendJoin("", Enumerable.Reverse(wraps).Select(wrap => wrap.After));
    }

    private void CopyChildren(SyntaxNode node)
    {
        foreach (SyntaxNodeOrToken child in node.ChildNodesAndTokens())
        {
            if (child.AsNode() is { } inner)
            {
                Copy(inner);
            }
            else if (IsDropped(child.AsToken()))
            {
                Replace(child.Span, "");
            }
        }
    }

    private void CopyUpTo(int position)
    {
        _text.Append(_source, _copied, Math.Max(position - _copied, 0));
        _copied = Math.Max(position, _copied);
    }

    private void Replace(TextSpan span, string replacement)
    {
        CopyUpTo(span.Start);
        _text.Append(replacement).Append('\n', _source.AsSpan(span.Start, span.Length).Count('\n'));
        _copied = span.End;
    }

    /// <summary>What goes round a node, outermost first.</summary>
    private IEnumerable<Wrap> WrapsOf(SyntaxNode node)
    {
        SyntaxNode? parent = node.Parent;

        // A loop counts its own turns, so that the blame goes to the endless one and not to a short one inside it.
        if (node is StatementSyntax && IsLoop(parent))
        {
            yield return new Wrap($"{{ {Repeat(parent!, "++" + Turns(parent!))}", "}");
        }

        if (node is ExpressionSyntax body && (parent is ArrowExpressionClauseSyntax || body == (parent as LambdaExpressionSyntax)?.Body))
        {
            yield return AsBlock(body, parent!);
        }

        Wrap? own = node switch
        {
            _ when IsLoop(node) => new($"{{ long {Turns(node)} = 0;", "}"),
            GotoStatementSyntax => new($"{{ {Repeat(node, "0")}", "}"),
            ReturnStatementSyntax { Expression: { } value } => new($"{{ {NoteAnswer(value)}", "}"),
            ArrowExpressionClauseSyntax when parent is BasePropertyDeclarationSyntax => new("{ get ", "}"),
            BlockSyntax when IsFunction(parent) => new($"{{ {Enter(parent!)};", "}"),
            BaseObjectCreationExpressionSyntax when IsInInitializer(node) => new($"({Enter(node)} ? ", " : throw null)"),

            // Once the watchdog has thrown, no handler of the user's may run: it could swallow that, or go on recursing.
            BlockSyntax when parent is CatchClauseSyntax { Filter: null } => new($" when ({IsCalm})", ""),
            ExpressionSyntax when parent is CatchFilterClauseSyntax => new($"{IsCalm} && (", ")"),
            BlockSyntax when parent is FinallyClauseSyntax && model.AnalyzeDataFlow(node).AlwaysAssigned.IsEmpty =>
                new($"{{ if ({IsCalm})", "}"),
            _ => null,
        };
        if (own is not null)
        {
            yield return own;
        }
    }

    private Wrap AsBlock(ExpressionSyntax body, SyntaxNode owner)
    {
        ISymbol? function = owner is LambdaExpressionSyntax ? model.GetSymbolInfo(owner).Symbol : model.GetDeclaredSymbol(owner.Parent!);
        bool returns = function is not IMethodSymbol { ReturnsVoid: true } && body is not ThrowExpressionSyntax;
        return new Wrap($"{{ {Enter(body)}; {NoteAnswer(body)} {(returns ? "return " : "")}", "; }");
    }

    private string NoteAnswer(ExpressionSyntax value) =>
        model.GetTypeInfo(value).ConvertedType?.Name == nameof(Choice) ? $"{Watch}.{nameof(Watchdog.AnswerLine)} = {LineOf(value)};" : "";

    private sealed record Wrap(string Before, string After);
}
