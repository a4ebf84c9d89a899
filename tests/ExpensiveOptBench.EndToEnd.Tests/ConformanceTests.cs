using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Workbench.Conformance;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>Every built-in is found as it is at run time, so a new one is tested by existing.</summary>
public sealed class ConformanceTests
{
    private static readonly PluginCatalogue Catalogue = new(Path.Combine(Eob.Folder, "plugins"));

    public static TheoryData<string> Optimisers => [.. Catalogue.All(PluginKind.Optimiser).Select(plugin => plugin.Id)];

    public static TheoryData<string> Problems => [.. Catalogue.All(PluginKind.Problem).Select(plugin => plugin.Id)];

    [Theory, Long]
    [MemberData(nameof(Optimisers))]
    public void A_built_in_optimiser_keeps_the_contract(string id) => AssertConforms(Catalogue.Find(PluginKind.Optimiser, id));

    [Theory]
    [MemberData(nameof(Problems))]
    public void A_built_in_problem_keeps_the_contract(string id) => AssertConforms(Catalogue.Find(PluginKind.Problem, id));

    [Theory]
    [InlineData("unseeded", "FAILED   repeats itself exactly: Two runs with one seed part at evaluation 0")]
    [InlineData("unseeded", "FAILED   finishes on integer variables: The optimiser made an invalid request: \"m\" is")]
    [InlineData("orderly", "FAILED   finishes and repeats itself with 5 slots: On continuous variables:")]
    [InlineData("forgetful", "FAILED   depends on its arguments alone")]
    [InlineData("shapeless", "must be a concrete class that implements IOptimiser")]
    public void Check_explains_what_a_plug_in_does_wrong(string id, string explanation)
    {
        using var scratch = new Scratch();
        Assert.Contains(explanation, Eob.Run(scratch, "check", Eob.OutputOf("tests/Misbehaving"), "--only", id).Expect(1).Output);
    }

    [Fact, Long]
    public void Check_gives_up_on_a_plug_in_that_hangs()
    {
        using var scratch = new Scratch();
        var study = scratch.Write(
            "bench.json",
            $$"""
            { "pluginPaths": [{{Eob.Misbehaving}}], "problems": ["branin"], "optimisers": [{ "use": "faulty", "options": { "fault": "hang" } }] }
            """);
        Assert.Contains(
            "has not returned after 1 s",
            Eob.Run(scratch, "check", study, "--only", "faulty", "--seconds", "1").Expect(1).Output);
    }

    private static void AssertConforms(Plugin plugin)
    {
        var results = ConformanceSuite.Of(plugin, Catalogue).Checks.Select(check => (check.Name, Result: check.Test())).ToList();
        Assert.Empty(
            results.Where(one => one.Result.Status == CheckStatus.Failed)
                .Select(one => $"{one.Name}: {one.Result.Explanation}"));
        Assert.True(
            plugin.Class.Options.Members.Any(member => member.IsRequired)
                || results.Count(one => one.Result.Status == CheckStatus.Passed) >= 3);
    }
}
