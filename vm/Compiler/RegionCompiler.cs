using MiniKernel.Vm.Interpreter;

namespace MiniKernel.Vm.Compiler;

/// <summary>Decides when hot code has earned its compilation, and puts the result where the interpreter will find it.</summary>
/// <param name="costPerStep">How many instructions could be interpreted in the time that it takes to compile one.</param>
internal sealed class RegionCompiler(int costPerStep)
{
    /// <summary>Even the smallest method costs .NET about as much as this many steps.</summary>
    private const int MethodOverhead = 20;

    private const int BytesPerStep = 600;

    public static RegionCompiler Default { get; } = new(costPerStep: 8_000);

    /// <summary>Compiles only when interpreting has taken as long as compiling will, so no program is made much slower by it.</summary>
    public void Consider(CodeImage image, Step hot)
    {
        lock (image.Lock)
        {
            var region = new HotRegion(image, hot);
            if (region.Steps.Count == 0 || region.InterpretedWork <= (long)costPerStep * (region.Steps.Count + MethodOverhead))
            {
                return;
            }

            List<List<Step>> blocks = region.Blocks();
            CompiledCode code = RegionMethod.Compile(region, blocks);
            for (int number = 0; number < blocks.Count; number++)
            {
                blocks[number][0].Compiled = new CompiledEntry(code, number, region.Steps);
            }

            image.Charge(BytesPerStep * region.Steps.Count);
        }
    }
}
