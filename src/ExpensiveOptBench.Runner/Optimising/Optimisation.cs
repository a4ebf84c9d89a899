using ExpensiveOptBench.Runner.Optimising;

namespace ExpensiveOptBench.Runner;

/// <summary>Finds the best plan for one problem, as <c>eob optimise</c> does.</summary>
public static class Optimisation
{
    /// <summary>Runs the search, or what is left of it, and values its plan on fresh replications.</summary>
    /// <param name="studyOrProblem">A study file, which needs no optimisers, or else the id of a built-in problem.</param>
    /// <param name="settings">What to change of the study.</param>
    /// <param name="run">Where and how to run. Its <see cref="RunSettings.Workers"/> do not matter, as there is one run.</param>
    /// <param name="cancellation">Stops the search. The same call then resumes it.</param>
    /// <exception cref="InputException">The study or the settings have errors. Nothing was run.</exception>
    /// <exception cref="ResultsException">The folder is in use, is damaged or holds something else. Nothing was run.</exception>
    /// <exception cref="StudyStoppedException">It could not go on. The same call resumes it.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static OptimisationResult Run(
        string studyOrProblem,
        OptimisationSettings? settings = null,
        RunSettings? run = null,
        CancellationToken cancellation = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(studyOrProblem);
        using var study = OptimisationStudy.Of(studyOrProblem, settings ?? new());
        using var results = study.Run(run, cancellation);
        return new(results);
    }
}

/// <summary>What to optimise, and with how much. What is null comes from the study file, or else is the default.</summary>
public sealed record OptimisationSettings
{
    /// <summary>The problem's label, which is needed if the study has several.</summary>
    public string? Problem { get; init; }

    /// <summary>A label of the study, or an id. By default the study's only optimiser, or else the built-in default.</summary>
    public string? Optimiser { get; init; }

    /// <summary>What the search may spend, in top-fidelity replications. With more than before, it goes on.</summary>
    public decimal? Budget { get; init; }

    /// <summary>The evaluations in flight at once; by default the number of cores.</summary>
    public int? Parallel { get; init; }

    /// <summary>Earlier evaluations: a CSV file or a results folder. A relative path starts from the current folder.</summary>
    public string? History { get; init; }

    /// <summary>The fresh replications of the plan, and of the start point, that follow the search.</summary>
    public int? Replications { get; init; }

    /// <summary>Fixes the random numbers.</summary>
    public long? Seed { get; init; }

    /// <summary>Where the built-ins lie; null for the usual place.</summary>
    internal string? BuiltInFolder { get; init; }
}
