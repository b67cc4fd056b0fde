using MiniKernel.Tui.Reports.Layout;

namespace MiniKernel.Tests.Tui.Reports;

public class TextLayoutTests
{
    [Fact]
    public void Wide_and_combining_characters_keep_a_table_in_line() =>
        Assert.Equal(["  温度   1", "  e\u0301     22"], TextLayout.Table([["温度", "1"], ["e\u0301", "22"]]));
}
