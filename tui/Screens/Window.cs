using System.Drawing;
using MiniKernel.Tui.Screens.Controls;
using MiniKernel.Tui.Screens.Drawing;
using Terminal.Gui.App;
using Terminal.Gui.Input;
using Terminal.Gui.ViewBase;
using Terminal.Gui.Views;
using Attribute = Terminal.Gui.Drawing.Attribute;
using Dialog = MiniKernel.Tui.Screens.Controls.Dialog;
using Line = MiniKernel.Tui.Screens.Drawing.Line;

namespace MiniKernel.Tui.Screens;

/// <summary>
/// The one Terminal.Gui view. It hands keys and clicks to the page or its dialog, has them paint a canvas, and sends the terminal
/// only the cells that differ from what it shows, which is what keeps a frame cheap.
/// </summary>
internal sealed class Window : Runnable
{
    private const int LeastWidth = 80, LeastHeight = 24;

    private readonly IApplication _app;
    private readonly Navigator _navigator;
    private readonly bool _hasColour;
    private Canvas _page = new(Size.Empty);
    private Canvas _frame = new(Size.Empty);
    private LineEditor? _editor;

    public Window(IApplication app, Navigator navigator, bool hasColour)
    {
        (_app, _navigator, _hasColour) = (app, navigator, hasColour);
        Title = "MiniKernel";
        app.Keyboard.KeyDown += (_, key) => key.Handled = Press(key);
        app.Paste += (_, paste) => paste.Handled = Paste(paste.Text);
        navigator.Dialogs.Stalling += ShowStall;
    }

    private Size Size => _app.Screen.Size;

    private bool IsTooSmall => Size.Width < LeastWidth || Size.Height < LeastHeight;

    private Palette Palette => Palette.For(_hasColour, _app.Driver!);

    /// <summary>Does a frame's worth of work.</summary>
    public void Tick(TimeSpan elapsed)
    {
        if ((!IsTooSmall && _navigator.Page.Tick(elapsed)) || _frame.Size != Size)
        {
            Paint();
        }

        // Keys typed ahead for a dialog take the way of any other, since the line editor may be the one to want them.
        while (_navigator.Dialogs.Top is not null && _navigator.Page.TakeWaitingKey() is { } key)
        {
            _app.Keyboard.RaiseKeyDownEvent(Keys.Named(key));
        }
    }

    protected override bool OnMouseEvent(Mouse mouse)
    {
        int wheel = mouse.Flags == MouseFlags.WheeledDown ? 1 : mouse.Flags == MouseFlags.WheeledUp ? -1 : 0;
        if (wheel != 0)
        {
            _frame.Wheel(mouse.ScreenPosition, wheel);
        }
        else if (mouse.Flags == MouseFlags.LeftButtonPressed)
        {
            _frame.Click(mouse.ScreenPosition);
        }
        else
        {
            return true;
        }

        Paint();
        return true;
    }

    protected override bool OnClearingViewport() => true;

    protected override bool OnDrawingText() => true;

    protected override bool OnDrawingContent(DrawContext? context)
    {
        if (_frame.Size != Size)
        {
            Paint();
        }

        Palette palette = Palette;
        Terminal.Gui.Drawing.Cell[,] shown = _app.Driver!.Contents!;
        (Style style, Attribute attribute) = (default, palette.AttributeOf(default));
        Span<char> glyph = stackalloc char[2];
        for (int y = 0; y < Math.Min(_frame.Size.Height, shown.GetLength(0)); y++)
        {
            for (int x = 0; x < Math.Min(_frame.Size.Width, shown.GetLength(1)); x++)
            {
                Cell cell = _frame[x, y];
                (style, attribute) = (cell.Style, cell.Style == style ? attribute : palette.AttributeOf(cell.Style));
                bool isShown = shown[y, x].Attribute == attribute
                    && glyph[..cell.Rune.EncodeToUtf16(glyph)].SequenceEqual(shown[y, x].Grapheme);
                if (!isShown && !cell.IsRightHalf)
                {
                    _app.Driver.SetAttribute(attribute);
                    _app.Driver.Move(x, y);
                    _app.Driver.AddRune(cell.Rune);
                }
            }
        }

        return true;
    }

    /// <summary>A terminal sends Alt and a key just as it sends Esc and, soon after, that key. Alt means nothing here.</summary>
    private bool Press(Key key) =>
        key is { IsAlt: true, IsCtrl: false, AsRune.Value: 0 } && Keys.NameOf(key.NoAlt) is not "" and var second
            ? Press(Keys.Escape) && Press(second)
            : Press(Keys.NameOf(key));

    /// <returns>False for a key that Terminal.Gui should have: one for the line editor, or Ctrl+Z.</returns>
    private bool Press(string key)
    {
        Dialog? dialog = _navigator.Dialogs.Top;
        if (key == Keys.Interrupt || (key == "q" && IsTooSmall))
        {
            _navigator.Quit();
        }
        else if (key == Keys.Suspend || (!IsTooSmall && dialog?.Press(key) == false && dialog.Editing is not null))
        {
            return false;
        }
        else if (dialog is null && !IsTooSmall && key != "")
        {
            _navigator.Page.Press(key);
        }

        Paint();
        return true;
    }

    private bool Paste(string text)
    {
        bool isTaken = IsTooSmall || _navigator.Dialogs.Top?.Paste(text) == true;
        Paint();
        return isTaken;
    }

    /// <summary>The work is done on this thread, so the words must reach the terminal now and not with the next frame.</summary>
    private void ShowStall(string work)
    {
        Area row = _frame.Whole.Row(_frame.Size.Height - 1);
        row.Erase();
        row.Write(1, 0, new Line($" {work}… ", Style.Notice.Reversed));
        SetNeedsDraw();
        _app.LayoutAndDraw();
    }

    private void Paint()
    {
        _frame = _page = _page.Size == Size ? _page : new Canvas(Size);
        SetNeedsDraw();
        Dialog? dialog = IsTooSmall ? null : _navigator.Dialogs.Top;
        if (IsTooSmall)
        {
            Line plea = $"MiniKernel needs a terminal of {LeastWidth}x{LeastHeight} or more, and this is {Size.Width}x{Size.Height}.";
            _page.Clear().Write(plea.Add(" Enlarge it, or press q to quit.").Wrap(Size.Width));
        }
        else
        {
            _navigator.Page.Draw(_page);
        }

        if (dialog is not null)
        {
            _frame = _page.Copy(dialog.HoldsTheRun ? _ => Style.Rule : style => style);
            dialog.Draw(_frame.Whole);
        }

        if (dialog?.Editing is not null && _editor is null)
        {
            Add(_editor = new LineEditor(Paint));
        }

        _editor?.Show(dialog?.Editing, Palette);
    }
}
