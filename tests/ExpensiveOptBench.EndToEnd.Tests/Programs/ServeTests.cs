using System.Diagnostics;
using System.Text.Json;
using ExpensiveOptBench.Contracts;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.EndToEnd.Tests;

public sealed class ServeTests : IDisposable
{
    private readonly ResidentStudy study = new();

    public void Dispose() => study.Dispose();

    [Fact]
    public void Each_line_gets_one_answer_and_a_wrong_one_ends_nothing()
    {
        var start = new ProcessStartInfo(Eob.Program, ["serve", "branin"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        using var server = Process.Start(start)!;
        server.StandardInput.Write("""
            nonsense
            {"type": "simulate", "id": 1, "point": {"x1": 0}}
            {"type": "simulate", "id": 2, "point": {"x1": 0, "x2": 99}}
            {"type": "simulate", "id": 3, "point": {"x1": 0, "x2": 0, "x": 0}}
            {"type": "simulate", "id": 4, "point": {"x1": 0, "x2": 0}, "fidelity": "rough"}
            {"type": "simulate", "id": 5, "point": {"x1": 0, "x2": "0"}}
            {"type": "simulate", "id": 6, "point": {"x1": 0, "x2": 0}, "seed": 0.5}

            {"type": "simulate", "id": 7, "point": {"x2": 2.275, "x1": 3.141592653589793}}
            """);
        server.StandardInput.Close();

        var answers = server.StandardOutput.ReadToEnd().TrimEnd().Split('\n').Select(line => JsonElement.Parse(line)).ToList();

        Assert.Equal(Enumerable.Range(0, 8), answers.Select(answer => answer.GetProperty("eobReply").GetInt32()));
        Assert.All(
            answers.Zip(["JSON", "lacks x2", "from 0 to 15", "no variable \"x\"", "no fidelity", "a number", "seed"]),
            pair => Assert.Contains(pair.Second, pair.First.GetProperty("error").GetString()));
        Assert.Equal(0.397887, answers[^1].GetProperty("objective").GetDouble(), 1e-6);
    }

    [Theory, Long]
    [InlineData("hospital")]
    [InlineData("clinic")]
    [InlineData("homeless-care-small")]
    public void A_problem_that_is_served_to_eob_itself_keeps_its_statement_and_its_values(string id)
    {
        var file = SourceNode.Parse($$"""{ "problems": ["{{id}}"] }""");
        using var definition = new StudyDefinition(file, "", Entrant.BuiltIns.BuiltInFolder);
        var (own, served) = (definition.Problem(id), study.Load([Eob.Program, "serve", id]));
        static string Statement(ProblemSetup problem) => JsonSerializer.Serialize(new object[]
        {
            problem.Entry.Variables.Select(v => new { v.Name, v.Type, v.Min, v.Max, v.Scale, v.Choices }),
            problem.Entry.Fidelities,
            problem.Info.Outputs,
            problem.Info.StochasticConstraints,
            problem.Info.Space.Start,
            problem.Info.Space.Constraints.Select(row => $"{row.Lower} {string.Join(' ', row.Coefficients)} {row.Upper}"),
        });

        Assert.Equal(Statement(own), Statement(served));
        var random = new RandomStream(1);
        foreach (var level in Enumerable.Range(0, own.Task.Fidelities.Count))
        {
            var (point, streams) = (own.Task.Space.Sample(random), new RandomStreams(7));
            var expected = own.Simulate(point, level, 0, new Runner.Searching.Seeds(streams.Seed, id, 0).Probe);
            var actual = served.Problem.Simulate(point, served.Task.Fidelities[level], streams);
            Assert.Equal([expected.Objective, .. expected.Outputs], [actual.Objective, .. actual.Outputs]);
        }
    }
}
