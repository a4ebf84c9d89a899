using ExpensiveOptBench.Reports.Text;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Workbench.Probing;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class EvalCommand : Command
{
    private readonly ProblemArguments problem;
    private readonly Option<string> at = new("--at")
    {
        Description = "One point. Variables left out keep the problem's start values.",
        HelpName = "k=v,...",
    };
    private readonly Option<string> points = new("--points")
    {
        Description = "A CSV file with a column per variable and a row per point.",
        HelpName = "csv",
    };
    private readonly Option<string> fidelity = new("--fidelity")
    {
        Description = "The fidelity; by default the top one.",
        HelpName = "name",
    };
    private readonly Option<int> replications = CommonOptions.Count(
        "--replications",
        "Replications per point; by default as at a checkpoint.",
        most: 10_000_000);
    private readonly Option<long> seed = new("--seed")
    {
        Description = "Fixes the random numbers, which are the same for every point.",
        HelpName = "s",
    };
    private readonly Option<string> format = CommonOptions.Format("table", "json");

    public EvalCommand()
        : base("eval", "Simulate given points, also ones that break a known constraint.")
    {
        problem = new(this);
        Array.ForEach<Option>([at, points, fidelity, replications, seed, format, CommonOptions.Foreground], Add);
        SetAction(Run);
    }

    private static int Level(ProblemEntry entry, string? name)
    {
        var names = entry.Fidelities.Select(known => known.Name).ToList();
        return names.IndexOf(name ?? names[0]) is >= 0 and var level
            ? level
            : throw new InputException($"--fidelity {name}: \"{entry.Label}\" has only {string.Join(", ", names)}.");
    }

    private static IEnumerable<string[]> Rows(PointSummary point, int number)
    {
        var feasible = point.Feasible ? "yes" : $"no: {point.Reason}";
        yield return [$"{number}", "objective", .. Cells(new(point.Mean, point.Sd)), $"{point.Replications}", feasible];
        if (point.Exact is { } exact)
        {
            yield return ["", "without noise", Mean(new(exact, 0))];
        }

        foreach (var (name, spread) in point.Outputs)
        {
            yield return ["", name, .. Cells(spread)];
        }
    }

    private static string[] Cells(Spread spread) => [Mean(spread), Terminal.Number(spread.Sd, 4)];

    // A large constant in the objective must not hide the part that varies.
    private static string Mean(Spread spread) =>
        spread.Mean is { } mean && Math.Abs(mean) >= 1e6 && !(spread.Sd >= 100)
            ? Wording.Resolving(mean, spread.Sd > 0 ? spread.Sd.Value / 100 : Math.Abs(mean) * 1e-14)
            : Terminal.Number(spread.Mean);

    private int Run(ParseResult parsed)
    {
        using var probe = problem.Open(parsed);
        var (setup, level) = (probe.Setup, Level(probe.Setup.Entry, parsed.GetValue(fidelity)));
        var count = parsed.GetValue(replications) is > 0 and var given ? given : probe.UsualReplications(level);
        var summaries = Points(parsed, setup.Task.Space, setup.Entry)
            .ConvertAll(point => PointSummary.Of(setup, point, probe.Simulate(point, level, count, parsed.GetValue(seed))));
        Terminal.Warn(probe.Warnings);
        if (parsed.GetValue(format) == "json")
        {
            Terminal.PrintJson(summaries);
        }
        else
        {
            Terminal.PrintColumns(
                summaries.SelectMany(Rows).Prepend(["point", "output", "mean", "sd", "replications", "feasible"]));
        }

        foreach (var (n, summary) in summaries.Index().Where(pair => pair.Item.Failed > 0))
        {
            Terminal.Say($"Point {n}: {summary.Failed} of {count} replications failed. The first: {summary.Error}");
        }

        return summaries.Exists(summary => summary.Failed > 0) ? ExitCode.Failed : ExitCode.Done;
    }

    private List<Point> Points(ParseResult parsed, Space space, ProblemEntry entry)
    {
        if (parsed.GetValue(points) is { } path)
        {
            return parsed.GetValue(at) is null
                ? PointInput.Read(path, space)
                : throw new InputException("Give --at or --points, not both.");
        }

        var (point, leftOut) = PointInput.Parse(parsed.GetValue(at) ?? "", space);
        if (leftOut.Count > 0)
        {
            var settings = entry.ByName([.. point]);
            var values = leftOut.Select(name => FormattableString.Invariant($"{name}={settings[name]}"));
            Terminal.Say($"Not given with --at, so at their start values: {string.Join(", ", values)}.");
        }

        var ignored = space.Variables.Where((_, j) => !space.IsActive(j, point.Span)).Select(one => one.Name).ToList();
        if (ignored.Count > 0)
        {
            Terminal.Say($"{string.Join(", ", ignored)}: not active at this point, so without effect.");
        }

        return [point];
    }
}
