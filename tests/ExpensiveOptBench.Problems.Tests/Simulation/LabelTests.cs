using ExpensiveOptBench.Simulation;

namespace ExpensiveOptBench.Problems.Tests.Simulation;

public sealed class LabelTests
{
    // The second of each pair that is the same holds the first's form D, as Python's unicodedata gives it, or a variant of that.
    [Theory]
    [InlineData("S\u00E9", "SE\u0301", true)]
    [InlineData("Vi\u1EC7t", "Vie\u0323\u0302t", true)]
    [InlineData("Vi\u1EC7t", "Vi\u00EA\u0323t", true)]
    [InlineData("\u0439", "\u0438\u0306", true)]
    [InlineData("\u30AC", "\u30AB\u3099", true)]
    [InlineData("\uC11C\uC6B8", "\u1109\u1165\u110B\u116E\u11AF", true)]
    [InlineData("Old Town", "old \u00A0town\u200B", true)]
    [InlineData("S\u00E9", "Se", false)]
    [InlineData("S\u00E9", "Se\u0300", false)]
    public void Labels_that_look_the_same_are_spelt_as_the_first(string first, string second, bool same) =>
        Assert.Equal([first, same ? first : second], CsvTable.Parse("f", $"name,n\n{first},1\n{second},2").Labels("name"));
}
