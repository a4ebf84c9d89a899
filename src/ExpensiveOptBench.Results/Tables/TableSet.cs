using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Results.Tables;

/// <summary>Writers for all tables of a folder. Add whole runs, in the ordinal order of their ids.</summary>
internal sealed class TableSet(string folder, CancellationToken cancellation = default) : IDisposable
{
    public TableWriter<RunRow> Runs { get; } = new(Schemas.Runs, folder, cancellation);

    public TableWriter<EvaluationRow> Evaluations { get; } = new(Schemas.Evaluations, folder, cancellation);

    public TableWriter<RecommendationRow> Recommendations { get; } = new(Schemas.Recommendations, folder, cancellation);

    public TableWriter<IterationRow> Iterations { get; } = new(Schemas.Iterations, folder, cancellation);

    /// <summary>Writes each run of <paramref name="manifest"/> from the first source that has it, then the manifest.</summary>
    /// <remarks>The sources are closed once they are read, since Windows cannot replace a table that is open.</remarks>
    public static Manifest Publish(
        string folder,
        Manifest manifest,
        IReadOnlyList<IRunSource> sources,
        CancellationToken cancellation = default)
    {
        using var tables = new TableSet(folder, cancellation);
        var missing = manifest.Runs().Count(run => !sources.Any(source => source.TryCopy(run, tables)));
        foreach (var source in sources.OfType<IDisposable>())
        {
            source.Dispose();
        }

        tables.Commit();
        manifest = manifest with { Complete = missing == 0 };
        manifest.Write(folder);
        return manifest;
    }

    /// <summary>Puts the files in place. The runs go last, so a run that they list always has its other rows.</summary>
    public void Commit()
    {
        Evaluations.Finish();
        Recommendations.Finish();
        Iterations.Finish();
        Runs.Finish();
        Evaluations.Commit();
        Recommendations.Commit();
        Iterations.Commit();
        Runs.Commit();
    }

    public void Dispose()
    {
        Runs.Dispose();
        Evaluations.Dispose();
        Recommendations.Dispose();
        Iterations.Dispose();
    }
}

/// <summary>Somewhere that finished runs are kept.</summary>
internal interface IRunSource
{
    /// <summary>Adds all rows of a run, if it is here. Runs must be asked for in the tables' order.</summary>
    bool TryCopy(RunKey run, TableSet tables);
}
