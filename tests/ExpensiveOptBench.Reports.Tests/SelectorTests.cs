using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Tests;

public sealed class SelectorTests
{
    private static readonly ProblemEntry[] Problems =
    [
        Varied("a", size: 1, "low noise"), Varied("b", size: 10, "low noise"), Varied("c", size: 1, "rough"),
        StoredStudy.Problem("size=10"),
    ];

    [Theory]
    [InlineData("b", "b")]
    [InlineData("size=1", "a c")]
    [InlineData("group=low noise", "a b")]
    [InlineData("my wards group=low noise size=1", "a")]
    [InlineData("wards", "a b c")]
    [InlineData("size=10", "size=10")]
    [InlineData("size=2", "")]
    [InlineData("", "")]
    public void Entries_are_picked_by_label_or_else_by_all_the_conditions(string text, string labels) =>
        Assert.Equal(labels, string.Join(' ', Selector.Labels(text, Problems)));

    private static ProblemEntry Varied(string label, int size, string group) => StoredStudy.Problem(label) with
    {
        Group = group,
        Origin = new("my wards")
        {
            Suite = "wards 1.0",
            Varied = new Dictionary<string, JsonElement> { ["size"] = JsonSerializer.SerializeToElement(size) },
        },
    };
}
