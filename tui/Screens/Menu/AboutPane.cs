using MiniKernel.Tui.Screens.Controls;
using MiniKernel.Tui.Screens.Drawing;
using MiniKernel.Tui.Screens.Forms;

namespace MiniKernel.Tui.Screens.Menu;

/// <summary>What the chosen workload is, and what to watch for.</summary>
internal sealed class AboutPane(Catalogue catalogue) : Pane("3", "About")
{
    private const int WidestProse = 100;

    public override void Draw(Area area)
    {
        Draft draft = catalogue.Draft;
        IEnumerable<Line> paragraphs = draft.IsLoaded ? WorkloadDialogs.About(draft.Workload, draft.Notes) : [];
        Line summary = draft.Summary == "" ? new Line("A workload of your own.", Style.Dim) : new Line(draft.Summary, Style.Strong);
        paragraphs = draft.IsLoaded && draft.Workload.Description != "" ? paragraphs : paragraphs.Prepend(summary);
        Scroller.Draw(area, [.. paragraphs.SelectMany(paragraph => paragraph.Wrap(Math.Min(area.Width, WidestProse)))]);
    }
}
