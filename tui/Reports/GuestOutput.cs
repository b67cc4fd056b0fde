using System.Runtime.CompilerServices;
using System.Text;
using MiniKernel.Events;
using MiniKernel.Processes;

namespace MiniKernel.Tui.Reports;

/// <summary>The start of what each process wrote to the console, standard error included.</summary>
internal sealed class GuestOutput
{
    public const int BytesPerProcess = 1 << 20;
    public const int BytesInAll = 8 << 20;

    // Weak, so that a child whom the kernel forgets is forgotten here too.
    private readonly ConditionalWeakTable<Process, Kept> _kept = [];
    private int _room = BytesInAll;

    public void Observe(KernelEvent happened)
    {
        if (happened is Printed printed)
        {
            Kept kept = _kept.GetValue(printed.Process, _ => new Kept());
            int count = Math.Min(printed.Bytes.Length, Math.Min(_room, BytesPerProcess - kept.Bytes.Count));
            kept.Bytes.AddRange(printed.Bytes.AsSpan(0, count));
            kept.IsCut |= count < printed.Bytes.Length;
            _room -= count;
        }
    }

    /// <summary>The text is as the guest wrote it, and not yet safe to show.</summary>
    public (string Text, bool IsCut) Of(Process process) =>
        _kept.TryGetValue(process, out Kept? kept) ? (Encoding.UTF8.GetString([.. kept.Bytes]), kept.IsCut) : ("", false);

    private sealed class Kept
    {
        public List<byte> Bytes { get; } = [];

        public bool IsCut { get; set; }
    }
}
