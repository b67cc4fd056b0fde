namespace MiniKernel.Tests.Support;

internal static class Fuzz
{
    /// <summary>How many cases a seeded test tries: a quick number, times MINIKERNEL_FUZZ for a long run.</summary>
    public static int Count(int quick) =>
        quick * (int.TryParse(Environment.GetEnvironmentVariable("MINIKERNEL_FUZZ"), out int factor) ? factor : 1);
}
