using System.Text.Json;
using Json.Schema;

namespace ExpensiveOptBench.EndToEnd.Tests;

public sealed class SchemaTests : IDisposable
{
    private static readonly string Committed = File.ReadAllText(Repository.PathTo("docs/bench.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(Committed);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_committed_schema_is_current() => Assert.True(
        Committed == Eob.Run(scratch, "schema").Expect(0).Output, "Write it again with `eob schema > docs/bench.schema.json`.");

    [Theory]
    [InlineData("bench.json")]
    [InlineData("examples/python/bench.json")]
    [InlineData("examples/python/originals.json")]
    [InlineData("examples/templates/problem.json.template")]
    public void Our_own_studies_are_valid(string path) => Assert.True(IsValid(File.ReadAllText(Repository.PathTo(path))));

    [Theory, Long]
    [InlineData(true, """ "optimisers": [{ "use": "external", "options": { "command": ["dotnet"], "goal": "any" } }] """)]
    [InlineData(false, """ "repeats": 0, "optimisers": ["random"] """)]
    [InlineData(false, """ "budget": 0, "optimisers": ["random"] """)]
    [InlineData(false, """ "repeat": 1, "optimisers": ["random"] """)]
    [InlineData(false, """ "optimisers": [] """)]
    [InlineData(false, """ "optimisers": [{ "as": "nameless" }] """)]
    [InlineData(false, """ "optimisers": [{ "use": "random", "options": { "speed": 1 } }] """)]
    [InlineData(false, """ "optimisers": [{ "use": "external" }] """)]
    [InlineData(false, """ "optimisers": [{ "use": "external", "options": { "command": "dotnet" } }] """)]
    [InlineData(false, """ "optimisers": [{ "use": "external", "options": { "command": ["dotnet"], "goal": "win" } }] """)]
    public void The_schema_and_eob_agree(bool valid, string keys)
    {
        var study = $$"""{ "problems": ["branin"], {{keys}} }""";

        Assert.Equal(valid, IsValid(study));
        Eob.RunStudy(scratch, study, "out", "--dry-run").Expect(valid ? 0 : 2);
    }

    [Fact]
    public void A_plug_in_that_it_does_not_know_may_have_any_options() =>
        Assert.True(IsValid("""{ "problems": ["mine"], "optimisers": [{ "use": "yours", "options": { "speed": 1 } }] }"""));

    private static bool IsValid(string study) => Schema.Evaluate(JsonElement.Parse(study)).IsValid;
}
