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

    // For colours and the like, which a line in the events does not have.
    private const string Nothing = $"{Watch}.{nameof(Watchdog.Console)}.Flush()";

    /// <summary>The text to put in a node's place, or null to leave it.</summary>
    public static string? Replacement(SyntaxNode node, SemanticModel model)
    {
        SyntaxNode use = node is AssignmentExpressionSyntax assignment ? assignment.Left : node;
        bool isCall = use is InvocationExpressionSyntax or BaseObjectCreationExpressionSyntax;
        if (!(isCall || use is MemberAccessExpressionSyntax or IdentifierNameSyntax)
            || (use.Parent is MemberAccessExpressionSyntax access && access.Name == use)
            || model.GetSymbolInfo(use).Symbol is not ({ ContainingType: { } type } member and not ITypeSymbol))
        {
            return null;
        }

        string owner = $"{type.ContainingNamespace}.{type.Name}";
        return node switch
        {
            AssignmentExpressionSyntax => owner == "System.Console" ? Nothing : null,
            _ when isCall => ForCall(node, owner, member, model),
            _ => (owner, member.Name) switch
            {
                ("System.Console", "Write" or "WriteLine") => $"{Watch}.{nameof(Watchdog.Console)}.{member.Name}",
                ("System.Console", "Out" or "Error") => $"{Watch}.{nameof(Watchdog.Console)}",
                ("System.Console", "In") => Refusal(node, member, model),
                ("System.Threading.Thread", "Sleep") => $"{Watch}.{nameof(Watchdog.Sleep)}",
                ("System.Random", "Shared") => $"{Watch}.{nameof(Watchdog.Random)}",
                _ => null,
            },
        };
    }

    private static string? ForCall(SyntaxNode call, string owner, ISymbol member, SemanticModel model) => (owner, member.Name) switch
    {
        ("System.Console", "Write" or "WriteLine") or ("System.Threading.Thread", "Sleep") => null, // only the name is replaced
        ("System.Console", "ResetColor" or "Clear") => Nothing,
        ("System.Random", ".ctor") when member is IMethodSymbol { Parameters: [] } =>
            $"new System.Random({Watch}.{nameof(Watchdog.Random)}.Next())",
        _ => IsRefused(owner, member.Name) ? Refusal(call, member, model) : null,
    };

    private static bool IsRefused(string type, string member) => type switch
    {
        "System.Console" or "System.Diagnostics.Process" or "System.Collections.Concurrent.BlockingCollection" => true,
        "System.Environment" => member is "Exit" or "FailFast",
        "System.Threading.Interlocked" or "System.Threading.Volatile" or "System.Threading.Lock" => false,
        _ => type.StartsWith("System.Threading.", StringComparison.Ordinal),
    };

    private static string? Refusal(SyntaxNode call, ISymbol member, SemanticModel model)
    {
        // In x?.Wait() the call is not an expression by itself. Whatever made x was refused already.
        if (call.DescendantNodesAndSelf().Any(part => part is MemberBindingExpressionSyntax && part.SpanStart == call.SpanStart))
        {
            return null;
        }

        ITypeSymbol? result = model.GetTypeInfo(call).Type;
        string type = result is null or { SpecialType: SpecialType.System_Void } ? "object" : $"{result}";
        string name = member.Name == ".ctor" ? $"new {member.ContainingType.Name}" : $"{member.ContainingType.Name}.{member.Name}";
        return $"{Watch}.{nameof(Watchdog.Refuse)}<{type}>(\"{name}\")";
    }
}
