using System.Drawing;
using MiniKernel.Tui.Screens.Drawing;

namespace MiniKernel.Tui.Screens.Controls;

/// <param name="Text">What picking it types.</param>
/// <param name="Description">Shown beside it.</param>
/// <param name="LeadsOn">Whether picking it only narrows the search, as a folder does.</param>
internal sealed record Offer(string Text, string Description = "", bool LeadsOn = false);

/// <summary>A name to type, above a list of what it could be. If <paramref name="submit"/> refuses it, it says why and stays.</summary>
internal sealed class Picker(
    string title, Field field, Func<string, IReadOnlyList<Offer>> offer, Action<string> submit, DialogStack dialogs) : Dialog
{
    private const int Width = 90, ListRows = 14;

    private readonly Scroller _scroller = new();
    private (string? Text, IReadOnlyList<Offer> List) _offers = (null, []);

    /// <summary>-1 while the typed text itself is meant.</summary>
    private int _chosen = -1;

    private IReadOnlyList<Offer> Offers => (_offers.Text == Typed.Text ? _offers : Search()).List;

    private Field Typed { get; } = field;

    public override void Draw(Area screen)
    {
        Hint[] hints = [new("↑↓", "choose"), new(Keys.Tab, "complete"), new(Keys.Enter, "accept"), new(Keys.Escape, "cancel")];
        Area inside = DrawFrame(screen, title, new Size(Width, ListRows + 3), hints), list = inside.Below(3);
        inside.Write([new Line(Typed.Label, Style.Key), new Line(Typed.Help, Style.Dim)]);
        Editing = (Typed, inside.Row(0).RightOf(Typed.Label.Length + 2).Bounds);

        IReadOnlyList<Offer> offers = Offers;
        int names = offers.Where(one => one.Description != "").Select(one => one.Text.Length + 2).DefaultIfEmpty().Max();
        list.OnWheel(Move);
        foreach ((int y, int row) in _scroller.Show(offers.Count, list.Height, _chosen).Index())
        {
            Line line = new Line(offers[row].Text).PadTo(names).Add(offers[row].Description, Style.Dim);
            list.Write(0, y, row == _chosen ? line.Highlighted(list.Width) : line);
            list.Row(y).OnClick(() => Accept(offers[row]));
        }

        inside.Write(0, 2, _scroller.Note.AlignRight(inside.Width));
    }

    public override bool Press(string key)
    {
        switch (key)
        {
            case Keys.Escape:
                Close();
                return true;
            case Keys.Enter:
                Accept(Offers.ElementAtOrDefault(_chosen) ?? new Offer(Typed.Text));
                return true;
            case Keys.Tab:
                Typed.Text = Offers.ElementAtOrDefault(Math.Max(0, _chosen))?.Text ?? Typed.Text;
                return true;
            case Keys.Up or Keys.Down or Keys.PageUp or Keys.PageDown:
                Move(Keys.Rows(key, ListRows)!.Value);
                return true;
            default:
                return false;
        }
    }

    private (string?, IReadOnlyList<Offer> List) Search()
    {
        _chosen = -1;
        return _offers = (Typed.Text, offer(Typed.Text));
    }

    private void Move(int rows) => _chosen = Math.Clamp(_chosen + rows, -1, Offers.Count - 1);

    private void Accept(Offer chosen)
    {
        Typed.Text = chosen.Text;
        string name = chosen.Text.Trim();
        if (chosen.LeadsOn || name == "")
        {
            return;
        }

        dialogs.Announce($"loading {name}");
        if (Attempt(() => submit(name)) is { } error)
        {
            dialogs.Open(new TextDialog($"Cannot use {name}", error));
        }
    }
}
