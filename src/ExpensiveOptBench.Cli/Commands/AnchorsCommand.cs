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
        var space = probe.Setup.Task.Space;
        var points = (parsed.GetValue(known) ?? []).Select(text => PointInput.Parse(text, space).Point);
        var anchors = AnchorSearch.Find(
            probe,
            new(new(parsed.GetValue(seed), probe.Setup.Entry.Id, 0), parsed.GetValue(evaluations), parsed.GetValue(workers))
            {
                Replications = parsed.GetValue(replications) is > 0 and var given ? given : null,
                Known = [.. points.Select(point => space.Repair(point.Span))],
            },
            Terminal.Say);
        var command = string.Join(' ', parsed.Tokens.Select(token => token.Value).Prepend("eob"));
        Terminal.Data.WriteLine(AnchorsFile.Of(probe.Setup.Entry, anchors, command));
        return ExitCode.Done;
    }
}
