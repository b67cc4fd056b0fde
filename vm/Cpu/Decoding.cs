using Iced.Intel;

namespace MiniKernel.Vm.Cpu;

internal static class Decoding
{
    public const int LongestInstruction = 15;

    /// <summary>Decodes as a Pentium II does, to which tzcnt and lzcnt are bsf and bsr with an idle prefix.</summary>
    public static Instruction Decode(byte[] bytes, int offset, uint address, out bool cutShort)
    {
        var reader = new ByteArrayCodeReader(bytes, offset, bytes.Length - offset);
        var decoder = Decoder.Create(32, reader, address, DecoderOptions.NoMPFX_0FBC | DecoderOptions.NoMPFX_0FBD);
        Instruction instruction = decoder.Decode();
        cutShort = decoder.LastError == DecoderError.NoMoreBytes;
        return instruction;
    }
}
