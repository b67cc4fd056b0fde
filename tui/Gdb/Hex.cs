using System.Globalization;
using System.Text;

namespace MiniKernel.Tui.Gdb;

/// <summary>The protocol writes numbers, bytes and text in hexadecimal. What is malformed throws <see cref="FormatException"/>.</summary>
internal static class Hex
{
    public static uint Number(string text) =>
        uint.TryParse(text, NumberStyles.AllowHexSpecifier, null, out uint value) ? value : throw new FormatException();

    /// <summary>Exactly so many numbers with commas between.</summary>
    public static uint[] Numbers(string text, int count) =>
        text.Split(',') is var parts && parts.Length == count ? [.. parts.Select(Number)] : throw new FormatException();

    public static string Of(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(bytes);

    public static string Of(string text) => Of(Encoding.UTF8.GetBytes(text));

    public static string Text(string hex) => Encoding.UTF8.GetString(Convert.FromHexString(hex));
}
