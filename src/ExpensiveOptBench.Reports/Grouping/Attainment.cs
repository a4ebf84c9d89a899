using ExpensiveOptBench.Reports.Scoring;

namespace ExpensiveOptBench.Reports.Grouping;

/// <summary>An entrant's share of (run, target) pairs reached, at each of <see cref="Attainment.Evaluations"/>.</summary>
internal sealed record AttainmentCurve(string Optimiser, IReadOnlyList<double> Shares);

/// <summary>
/// How many targets the runs on some problems had reached as they spent their budgets: the empirical distribution of run times
/// that COCO draws, here from assessed checkpoints. JSON reports hold it under these names.
/// </summary>
/// <param name="ProblemCount">How many problems it covers, each with the same weight.</param>
/// <param name="PerDimension">Whether evaluations are divided by each problem's number of variables.</param>
/// <param name="Evaluations">The checkpoints of all the problems, ascending.</param>
/// <param name="Curves">Of those who entered all the problems.</param>
internal sealed record Attainment(
    int ProblemCount, bool PerDimension, IReadOnlyList<double> Evaluations, IReadOnlyList<AttainmentCurve> Curves)
{
    /// <summary>The targets are the scores 2, 4 and so on up to 100.</summary>
    public const int Targets = 50;

    private const int MostSteps = 200;

    // Every part gets a chart of its own, so a finer division would bury the rest.
    private const int MostParts = 40;

    /// <summary>The place, from 1, of the leaderboard whose problems it covers; null for a group or a dimension.</summary>
    public int? Leaderboard { get; private init; }

    public string? Group { get; private init; }

    public string? Dimension { get; private init; }

    internal IReadOnlyList<ScoredProblem> Problems { get; private init; } = [];

    /// <summary>For each leaderboard, each dimension, each group, and each group in each dimension.</summary>
    public static IReadOnlyList<Attainment> AllOf(ScoredStudy study, IReadOnlyList<Facet> facets)
    {
        var dimensions = facets.FirstOrDefault(facet => facet.Key == Facet.Dimension)?.Parts ?? [];
        var groups = facets.FirstOrDefault(facet => facet is { Key: Facet.Group, IsVaried: false })?.Parts ?? [];
        var both =
            from one in groups.Count * dimensions.Count <= MostParts ? groups : []
            from dimension in dimensions
            let members = one.Members.Intersect(dimension.Members).ToArray()
            where members.Length > 0
            select Over(members, perDimension: true) with { Group = one.Level.Text, Dimension = dimension.Level.Text };
        Attainment[] all =
        [
            .. study.Leaderboards.Select((board, place) => Over(board.Scored) with { Leaderboard = place + 1 }),
            .. dimensions.Where(_ => dimensions.Count <= MostParts)
                .Select(one => Over(one.Members, perDimension: true) with { Dimension = one.Level.Text }),
            .. groups.Where(_ => groups.Count <= MostParts).Select(one => Over(one.Members) with { Group = one.Level.Text }),
            .. both,
        ];
        return [.. all.Where(attainment => attainment.Curves.Count > 0)];

        Attainment Over(IReadOnlyList<ScoredProblem> problems, bool perDimension = false) => Of(
            problems,
            study.Ranked.Intersect(Reports.Leaderboard.EntrantsOf(problems)),
            perDimension || problems.DistinctBy(problem => problem.Entry.Variables.Count).Count() > 1);
    }

    private static Attainment Of(IReadOnlyList<ScoredProblem> problems, IEnumerable<string> entrants, bool perDimension)
    {
        double[][] checkpoints = [.. problems.Select(problem => CheckpointsOf(problem, perDimension))];
        double[] all = [.. checkpoints.SelectMany(own => own).Distinct().Order()];

        // Thinning counts from the end, and a gain between two steps that remain shows at the later one.
        var stride = 1 + ((all.Length - 1) / MostSteps);
        double[] steps = [.. all.Where((_, place) => (all.Length - 1 - place) % stride == 0)];
        var places = Array.ConvertAll(checkpoints, own => Array.ConvertAll(own, FirstStepFrom));
        return new(problems.Count, perDimension, steps, [.. entrants.Select(CurveOf)]) { Problems = problems };

        int FirstStepFrom(double spent) => Array.BinarySearch(steps, spent) is var place && place < 0 ? ~place : place;

        AttainmentCurve CurveOf(string entrant)
        {
            var reached = new double[steps.Length];
            foreach (var (problem, own) in problems.Zip(places))
            {
                AddGains(problem[entrant], own, reached);
            }

            for (var step = 1; step < reached.Length; step++)
            {
                reached[step] += reached[step - 1];
            }

            return new(entrant, Array.ConvertAll(reached, targets => Math.Round(targets / Targets / problems.Count, 6)));
        }
    }

    // In decimals, so that 200 evaluations of 5 variables and 120 of 3 have the very same checkpoints.
    private static double[] CheckpointsOf(ScoredProblem problem, bool perDimension)
    {
        var (entry, count) = (problem.Entry, problem.Entry.Assessment.Checkpoints);
        var divisor = (decimal)count * (perDimension ? Math.Max(1, entry.Variables.Count) : 1);
        return [.. Enumerable.Range(1, count).Select(k => (double)(entry.Budget * k / divisor))];
    }

    // A target stays reached even if a later recommendation is worse. Scores are rounded as for solvability.
    private static void AddGains(Cell cell, int[] steps, double[] gains)
    {
        foreach (var run in cell.Runs)
        {
            var most = 0.0;
            for (var k = 0; k < steps.Length; k++)
            {
                var reached = Math.Clamp(Math.Floor(Math.Round(run.Progress[k], 2) * Targets / 100), most, Targets);
                gains[steps[k]] += (reached - most) / cell.Runs.Count;
                most = reached;
            }
        }
    }
}
