using System.Text;

namespace MiniKernel.Tui.Gdb;

internal enum Incoming
{
    Packet,

    /// <summary>Its checksum is wrong or it is too long, so it must be sent again.</summary>
    Damaged,

    /// <summary>Ctrl+C.</summary>
    Interrupt,

    /// <summary>The client wants our last packet again.</summary>
    Resend,
}

/// <summary>Finds gdb's packets, <c>$text#checksum</c>, in a stream of bytes. Anything else between packets is passed over.</summary>
internal sealed class PacketReader
{
    public const int LongestPacket = 0x4000;

    private readonly StringBuilder _text = new();
    private bool _isInside;
    private bool _isTooLong;
    private string? _checksum;

    public static string Checksum(string text) => ((byte)text.Sum(character => character)).ToString("x2");

    /// <summary>What this byte completes, if anything.</summary>
    public (Incoming Kind, string Text)? Take(byte value)
    {
        char character = (char)value;
        if (character == '$')
        {
            _text.Clear();
            (_isInside, _isTooLong, _checksum) = (true, false, null);
        }
        else if (!_isInside)
        {
            return character switch { '\x03' => (Incoming.Interrupt, ""), '-' => (Incoming.Resend, ""), _ => null };
        }
        else if (_checksum is not null && (_checksum += character).Length == 2)
        {
            _isInside = false;
            string text = _text.ToString();
            bool isWhole = !_isTooLong && Checksum(text).Equals(_checksum, StringComparison.OrdinalIgnoreCase);
            return (isWhole ? Incoming.Packet : Incoming.Damaged, text);
        }
        else if (_checksum is null && character == '#')
        {
            _checksum = "";
        }
        else if (_checksum is null && !(_isTooLong = _text.Length == LongestPacket))
        {
            _text.Append(character);
        }

        return null;
    }
}
