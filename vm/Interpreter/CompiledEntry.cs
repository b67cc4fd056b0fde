using MiniKernel.Vm.Cpu;

namespace MiniKernel.Vm.Interpreter;

/// <summary>
/// Runs compiled code from one of its entries for at most a number of cycles, and returns how many of them are left.
/// It never faults: it stops before any instruction that needs more than the TLB, and leaves that to the interpreter.
/// </summary>
internal delegate long CompiledCode(Core core, long cycles, int entry);

/// <summary>A way into compiled code, with all the instructions in that code.</summary>
internal sealed record CompiledEntry(CompiledCode Code, int Number, HashSet<Step> Steps);

/// <summary>Offers the compiler a step that has become hot. It may give that step and others their entries.</summary>
internal delegate void Compile(CodeImage image, Step hot);
