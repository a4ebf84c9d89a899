namespace ExpensiveOptBench.EndToEnd.Tests;

[Long]
public sealed class ToolTests(Installation installation)
{
    private readonly string folder = installation.NewFolder();

    [Fact]
    public void The_tool_has_every_built_in()
    {
        using var scratch = new Scratch();

        Assert.Equal(Eob.Run(scratch, "list").Expect(0).Output, installation.Shell(folder, "eob list").Expect(0).Output);
    }

    [Fact]
    public void In_an_empty_folder_it_runs_the_starter_study()
    {
        // One shard is enough to show that the study and its plug-ins are there.
        var run = installation.Shell(folder, "eob run --shard 0/40 --out out").Expect(0);

        Assert.Contains("Study \"starter\"", run.Errors);
        Assert.Equal(["ok"], Tables.Query(Path.Combine(folder, "out"), "select distinct status from runs"));
    }

    [Theory]
    [InlineData("problem", "3 wards")]
    [InlineData("optimiser", "loop")]
    public void A_new_project_ignores_the_settings_above_it_and_survives_a_move_and_a_Release_build(string kind, string name)
    {
        foreach (var file in new[] { "Directory.Build.props", "Directory.Build.targets", "Directory.Packages.props" })
        {
            File.WriteAllText(Path.Combine(folder, file), """<Project><Import Project="missing.props" /></Project>""");
        }

        File.WriteAllText(Path.Combine(folder, "nuget.config"),
            "<configuration><packageSources><clear /></packageSources></configuration>");

        installation.Shell(folder, $"""
            eob new {kind} '{name}'
            dotnet build '{name}' -warnaserror
            mv '{name}' moved
            dotnet build moved -warnaserror -c Release
            eob check moved
            eob run moved/bench.json
            """).Expect(0);
    }
}
