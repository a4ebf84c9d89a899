using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;
using ExpensiveOptBench.Workbench.Probing;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class AnchorsCommand : Command
{
    private readonly ProblemArguments problem;
    private readonly Option<int> evaluations = CommonOptions.Count(
        "--evaluations",
        "Replications for the search for the best point.",
        30_000);
    private readonly Option<int> replications = CommonOptions.Count(
        "--replications",
        "Replications of the best point [default: 1000], or of each grid point of a threshold problem [default: 100].");
    private readonly Option<string[]> known = new("--at")
    {
        Description = "A good point known beforehand, to join the race. May be repeated.",
        HelpName = "k=v,...",
    };
    private readonly Option<long> seed = new("--seed") { Description = "Fixes the random numbers.", HelpName = "s" };
    private readonly Option<int> workers = CommonOptions.Workers();

    public AnchorsCommand()
        : base("anchors", "Work out a problem's score anchors, or its reference region, and print them as JSON to be frozen.")
    {
        problem = new(this);
        Array.ForEach<Option>([evaluations, replications, known, seed, workers], Add);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        using var probe = problem.Open(parsed);
        var (entry, space) = (probe.Setup.Entry, probe.Setup.Task.Space);
        var key = new Seeds(parsed.GetValue(seed), entry.Id, 0).Anchors;
        using var parallel = new ParallelProbe(probe, key, parsed.GetValue(workers));
        var anchors = new AnchorSearch(parallel, new RandomStream(key).Fork("search"), Terminal.Say).Find(
            parsed.GetValue(evaluations),
            parsed.GetValue(replications) is > 0 and var given ? given
                : entry.Threshold is null ? 1000
                : 100,
            [.. (parsed.GetValue(known) ?? []).Select(text => space.Repair(PointInput.Parse(text, space).Point.Span))]);
        var json = new
        {
            Problem = entry.Id,
            entry.Version,
            Command = string.Join(' ', parsed.Tokens.Select(token => token.Value).Prepend("eob")),
            anchors.Baseline,
            anchors.Best,
            anchors.BestPoint,
            Region = anchors.Region?.Chunk(entry.Threshold!.Axes?[^1].Count ?? 100).Select(ProblemDescription.Cells),
        };
        Terminal.Data.WriteLine(System.Text.Json.JsonSerializer.Serialize(json, Manifest.Json));
        return ExitCode.Done;
    }
}
