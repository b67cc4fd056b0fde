using System.Drawing;
using MiniKernel.Tui.Screens.Drawing;
using Terminal.Gui.Drawing;
using Terminal.Gui.Views;

namespace MiniKernel.Tui.Screens.Controls;

/// <summary>Terminal.Gui's text field, laid over whichever field of a dialog is being typed in.</summary>
internal sealed class LineEditor : TextField
{
    private Field? _field;
    private Palette? _palette;

    /// <param name="changed">Called when the person has changed the text.</param>
    public LineEditor(Action changed) => TextChanged += (_, _) =>
    {
        if (_field is not null && _field.Text != Text)
        {
            _field.Text = Text;
            changed();
        }
    };

    /// <summary>On coming to a field its text is selected, so typing replaces it.</summary>
    public void Show((Field Field, Rectangle Bounds)? editing, Palette palette)
    {
        bool isNew = editing?.Field != _field;
        (_field, Visible) = (editing?.Field, editing is not null);
        if (editing is not var (field, bounds))
        {
            return;
        }

        if (palette != _palette)
        {
            var typed = palette.AttributeOf(Style.Strong.With(TextStyle.Underline));
            _palette = palette;
            SetScheme(new Scheme(typed) { Editable = typed, Focus = typed, Highlight = typed, Active = palette.AttributeOf(Style.Chosen) });
        }

        Frame = bounds;
        SetFocus();
        SetNeedsDraw();
        if (isNew || Text != field.Text)
        {
            ClearAllSelection();
            Text = field.Text;
            MoveEnd();
        }

        if (isNew && Text != "")
        {
            SelectAll();
        }
    }
}
