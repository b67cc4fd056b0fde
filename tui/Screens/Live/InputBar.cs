using System.Text;
using MiniKernel.Core;
using MiniKernel.Tui.Screens.Controls;
using MiniKernel.Tui.Screens.Drawing;
using MiniKernel.Tui.Screens.Playback;

namespace MiniKernel.Tui.Screens.Live;

/// <summary>Takes the place of the keys along the bottom while the person types standard input, a line at a time.</summary>
internal sealed class InputBar(Player player, DialogStack dialogs) : Dialog
{
    private static readonly Hint[] Hints = [new(Keys.Enter, "send"), new(Keys.EndOfInput, "end of input"), new(Keys.Escape, "leave")];

    private readonly Field _line = new("");

    public override bool HoldsTheRun => false;

    public override bool IsClosed => base.IsClosed || player.Kernel.Ending is not null;

    public override void Draw(Area screen)
    {
        Area row = screen.Row(screen.Height - 1).Inset(1, 0);
        int hints = row.Width - Hint.WidthOf(Hints);
        row.Erase();
        int prompt = row.Write(0, 0, new Line("input> ", Style.Notice)).Width;
        Editing = (_line, row.Part(prompt, 0, hints - prompt - 2, 1).Bounds);
        Hint.Draw(row.RightOf(hints), key => Press(key), Hints);
    }

    public override bool Press(string key)
    {
        switch (key)
        {
            case Keys.Enter:
                Send(_line.Text + "\n");
                return true;
            case Keys.EndOfInput when _line.Text != "":
                Send(_line.Text);
                return true;
            case Keys.EndOfInput:
                Apply(new EndInput());
                Close();
                return true;
            case Keys.Escape:
                Close();
                return true;
            default:
                return false;
        }
    }

    /// <summary>Whole lines are sent, and what follows the last is left to edit. Terminals end pasted lines with CR.</summary>
    public override bool Paste(string text)
    {
        string lines = text.ReplaceLineEndings("\n");
        int end = lines.LastIndexOf('\n') + 1;
        if (end > 0)
        {
            Send(_line.Text + lines[..end]);
            _line.Text = lines[end..];
        }

        return end > 0;
    }

    private void Send(string text)
    {
        _line.Text = "";
        Apply(new TypeInput(Encoding.UTF8.GetBytes(text)));
    }

    private void Apply(Intervention input) => dialogs.Attempt("Input", () => player.Apply(input));
}
