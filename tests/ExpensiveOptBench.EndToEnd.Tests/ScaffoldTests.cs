namespace ExpensiveOptBench.EndToEnd.Tests;

public sealed class ScaffoldTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory, Long]
    [InlineData("problem", "class", "ClassProblem")]
    [InlineData("problem", "MyProblem", "MyProblem")]
    [InlineData("problem", "i", "MyIProblem")]
    [InlineData("optimiser", "2-opt", "My2OptOptimiser")]
    [InlineData("optimiser", "entries/\u00e9lan.v2/", "\u00c9lanV2Optimiser")]
    public void An_odd_name_gets_a_valid_class_that_fits_on_one_screen(string kind, string name, string expected)
    {
        Eob.Run(scratch, "new", kind, name).Expect(0);

        var lines = File.ReadAllLines(scratch.PathTo($"{name}/{expected}.cs"));
        Assert.Contains(lines, line => line.StartsWith($"public sealed class {expected}(", StringComparison.Ordinal));
        Assert.InRange(lines.Length, 1, 35);
    }

    [Theory]
    [InlineData("", "cannot name a plug-in")]
    [InlineData("a\"b", "cannot name a plug-in")]
    [InlineData(".hidden", "cannot name a plug-in")]
    [InlineData("tpe", "already a built-in optimiser")]
    public void A_name_that_cannot_work_is_refused_and_nothing_is_written(string name, string cause)
    {
        Assert.Contains(cause, Eob.Run(scratch, "new", "optimiser", name).Expect(2).Errors);
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Theory]
    [InlineData("mine")]
    [InlineData("mine/bench.json")]
    public void Nothing_is_overwritten(string existing)
    {
        var path = scratch.Write(existing, "precious");

        Assert.Contains("already exists", Eob.Run(scratch, "new", "problem", "mine").Expect(2).Errors);
        Assert.Equal("precious", File.ReadAllText(path));
    }
}
