using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Workbench.Interop;

/// <summary>
/// Writes IOHprofiler's files: for each optimiser a folder, and in it for each function an index, and a data file for each
/// dimension.
/// </summary>
internal static class IohExport
{
    // IOHinspector keeps instances in 16 bits.
    private const int LargestInstance = ushort.MaxValue;

    /// <summary>Returns what was left out or changed, as warnings.</summary>
    /// <param name="results">The results.</param>
    /// <param name="folder">A new folder.</param>
    /// <param name="assessed">Whether to write the assessed recommendations in place of the evaluations.</param>
    /// <param name="studyFolder">Where the study's plug-ins are found, if they or the results have moved.</param>
    public static List<string> Write(ResultsFolder results, string folder, bool assessed, string? studyFolder = null)
    {
        if (assessed && results.Manifest.ImportedFrom is not null)
        {
            throw new InputException($"{results.Path}: its runs were imported, and never assessed. Leave out --assessed.");
        }

        var (problems, places) = (results.Manifest.Problems, IohPlace.Of(results.Manifest));
        using var published = new PublishedProblems(results, studyFolder);
        List<string> valueless = [];
        Export.Into(folder, draft =>
        {
            Dictionary<(string, IohFunction), IohIndex> indices = [];
            foreach (var (run, problem, points) in assessed ? Assessed(results) : Observed(results, published))
            {
                if (!places.TryGetValue(run.Problem, out var place))
                {
                    continue;
                }

                var (optimum, sign) = (published.Optimum(problem) ?? 0, place.Negated ? -1 : 1);
                List<IohRow> rows = [.. points.Select(point => point with { Y = sign * (point.Y - optimum) })];
                if (rows.TrueForAll(row => row.Y is null))
                {
                    valueless.Add(run.RunId);
                    continue;
                }

                if (!indices.TryGetValue((run.Optimiser, place.Function), out var index))
                {
                    var number = 1 + results.Manifest.Optimisers.TakeWhile(other => other.Label != run.Optimiser).Count();
                    indices[(run.Optimiser, place.Function)] = index = new(draft, number, run.Optimiser, place.Function);
                }

                index.Add(run, place.Instance, rows);
            }

            foreach (var index in indices.Values)
            {
                index.Write(assessed ? "assessed recommendations" : "observed values");
            }
        });
        return
        [
            .. published.Warnings,
            .. Warning("left out, as IOHprofiler has no threshold problems", Labels(problem => problem.Threshold is not null)),
            .. Warning("left out, for want of any value", valueless),
            .. Warning(
                "negated, as IOHanalyzer takes one goal for all problems",
                Labels(problem => places.GetValueOrDefault(problem.Label)?.Negated == true)),
            .. Warning(
                $"unreadable for IOHinspector, whose instances end at {LargestInstance}",
                Labels(problem => problem.PublishedAs?.Instance > LargestInstance)),
        ];

        List<string> Labels(Func<ProblemEntry, bool> chosen) => [.. problems.Where(chosen).Select(problem => problem.Label)];
    }

    private static IEnumerable<string> Warning(string what, List<string> names) =>
        names.Count == 0 ? [] : [$"{what}: {Export.Some(names)}."];

    private static IEnumerable<(RunRow, ProblemEntry, IEnumerable<IohRow>)> Observed(
        ResultsFolder results, PublishedProblems published) =>
        results.ByRun(results.Evaluations()).Select(one => (one.Run, one.Problem, one.Rows
            .Where(row => row.Fidelity == one.Problem.Fidelities[0].Name)
            .Select(row => IohRow.At(
                row.Spent,
                row.Objective is { } objective && one.Problem.MeetsConstraints(row.Outputs)
                    ? published.NoiseFree(one.Problem, row.X) ?? objective
                    : null,
                row.X))));

    private static IEnumerable<(RunRow, ProblemEntry, IEnumerable<IohRow>)> Assessed(ResultsFolder results) =>
        results.ByRun(results.Recommendations()).Select(one => (one.Run, one.Problem, one.Rows
            .Select(row => IohRow.At(row.Spent, row.Feasible == false ? null : row.Value, row.X))
            .GroupBy(row => row.Evals, (_, same) => same.Last())));
}
