namespace MiniKernel.Files;

/// <summary>Bytes that look random and are the same at every boot, because a run must be repeatable.</summary>
internal sealed class Entropy
{
    private ulong _state = 0x9E37_79B9_7F4A_7C15;

    public byte[] Next(int count)
    {
        byte[] bytes = new byte[count];
        for (int i = 0; i < count; i++)
        {
            // Marsaglia's xorshift.
            _state ^= _state << 13;
            _state ^= _state >> 7;
            _state ^= _state << 17;
            bytes[i] = (byte)(_state >> 32);
        }

        return bytes;
    }
}
