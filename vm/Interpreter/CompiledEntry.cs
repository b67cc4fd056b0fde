using MiniKernel.Vm.Cpu;
using MiniKernel.Vm.Memory;

namespace MiniKernel.Vm.Interpreter;

/// <summary>
/// Runs compiled code from one of its entries for at most a number of cycles, and returns how many of them are left.
/// It never faults: it stops before any instruction that needs more than the TLB, and leaves that to the interpreter.
/// </summary>
internal delegate long CompiledCode(Registers registers, ref TlbEntry tlb, uint tlbMask, long cycles, int entry);

/// <summary>A way into compiled code, with the addresses of all the instructions in that code.</summary>
internal sealed record CompiledEntry(CompiledCode Code, int Number, HashSet<uint> Addresses);

/// <summary>Compiles the code around a step that has become hot, and gives its steps their entries.</summary>
internal delegate void Compile(CodeImage image, Step hot);
