using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MiniKernel.Programs.Schedulers;

/// <summary>
/// Stands in for the library calls that would block or end the host, write over the screen, or differ in a replay.
/// This guards against mistakes. It is no sandbox.
/// </summary>
internal static class HostCalls
{
    private const string Watch = Checkpoints.Watch;

    /// <summary>The text to put in a node's place, or null to leave it.</summary>
    public static string? Replacement(SyntaxNode node, SemanticModel model)
    {
        bool isWhole = node is InvocationExpressionSyntax or BaseObjectCreationExpressionSyntax;
        bool isName = node is MemberAccessExpressionSyntax || (node is IdentifierNameSyntax && node.Parent is not MemberAccessExpressionSyntax);
        isName |= node is IdentifierNameSyntax && node.Parent is MemberAccessExpressionSyntax access && access.Expression == node;
        if (!(isWhole || isName) || model.GetSymbolInfo(node).Symbol is not { ContainingType: { } type } member || member is ITypeSymbol)
        {
            return null;
        }

        return (isWhole, $"{type.ContainingNamespace}.{type.Name}", member.Name) switch
        {
            (false, "System.Console", "Write" or "WriteLine") => $"{Watch}.{nameof(Watchdog.Console)}.{member.Name}",
            (false, "System.Console", "Out" or "Error") => $"{Watch}.{nameof(Watchdog.Console)}",
            (false, "System.Threading.Thread", "Sleep") => $"{Watch}.{nameof(Watchdog.Sleep)}",
            (false, "System.Random", "Shared") => $"{Watch}.{nameof(Watchdog.Random)}",
            (true, "System.Random", ".ctor") when member is IMethodSymbol { Parameters: [] } => $"new global::System.Random({Watch}.{nameof(Watchdog.Random)}.Next())",
            (true, "System.Console", "Write" or "WriteLine") or (true, "System.Threading.Thread", "Sleep") => null,
            (true, string owner, _) when IsRefused(owner, member.Name) => Refusal((ExpressionSyntax)node, member, model),
            _ => null,
        };
    }

    private static bool IsRefused(string type, string member) => type switch
    {
        "System.Console" or "System.Diagnostics.Process" or "System.Collections.Concurrent.BlockingCollection" => true,
        "System.Environment" => member is "Exit" or "FailFast",
        "System.Threading.Interlocked" or "System.Threading.Volatile" or "System.Threading.Lock" => false,
        _ => type.StartsWith("System.Threading.", StringComparison.Ordinal),
    };

    private static string? Refusal(ExpressionSyntax call, ISymbol member, SemanticModel model)
    {
        // In x?.Wait() the call is not an expression by itself. Whatever made x was refused already.
        if (call.DescendantNodesAndSelf().Any(part => part is MemberBindingExpressionSyntax && part.SpanStart == call.SpanStart))
        {
            return null;
        }

        ITypeSymbol? result = model.GetTypeInfo(call).Type;
        string type = result is null or { SpecialType: SpecialType.System_Void } ? "object" : result.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);
        string name = member.Name == ".ctor" ? $"new {member.ContainingType.Name}" : $"{member.ContainingType.Name}.{member.Name}";
        return $"{Watch}.{nameof(Watchdog.Refuse)}<{type}>(\"{name}\")";
    }
}
