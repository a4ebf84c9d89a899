using ExpensiveOptBench.Reports.Scoring;

namespace ExpensiveOptBench.Reports.Grouping;

/// <summary>A study above the level of single problems: its groups, and which problems still get tables of their own.</summary>
internal sealed class Overview(ScoredStudy study)
{
    /// <summary>The most problems that the text and the figures show one by one.</summary>
    public const int MostSingles = 20;

    public bool IsCrowded => study.Problems.Count > MostSingles;

    /// <summary>All problems, or in a crowded study those that were not varied, if they are few.</summary>
    public IReadOnlyList<ScoredProblem> Singles => field ??=
        !IsCrowded ? study.Problems
        : study.Problems.Where(one => one.Entry.Origin?.Varied is null).ToList() is { Count: <= MostSingles } few ? few
        : [];

    /// <summary>Of the problems that rank. There are none where the study file lists a few problems one by one.</summary>
    public IReadOnlyList<Facet> Facets => field ??= IsCrowded || study.Problems.Any(problem => problem.Entry.Origin is not null)
        ? Facet.AllOf([.. study.Problems.Where(problem => problem.Ranks)])
        : [];

    public IReadOnlyList<Breakdown> Breakdowns => field ??= Breakdown.AllOf(study, Facets);

    public IReadOnlyList<Attainment> Attainments => field ??= Attainment.AllOf(study, Facets);
}
