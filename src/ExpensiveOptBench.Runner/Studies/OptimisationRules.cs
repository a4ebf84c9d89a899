using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Runner.Studies;

internal enum Purpose
{
    Compare,
    Optimise,
}

/// <summary>How a study whose purpose is to optimise differs from a comparison.</summary>
internal static class OptimisationRules
{
    // They cost nothing, as only the last is assessed. They tell the best plan so far, and leave one if the search fails.
    private const int Checkpoints = 20;

    private const int FewestReplications = 10;
    private const decimal ShareOfBudget = 0.2m;

    /// <summary>Nothing is spent on anchors, and the replications do not dwarf a small budget unless they are stated.</summary>
    public static Assessment Assessment(Assessment usual, int? stated, decimal budget)
    {
        var affordable = (int)Math.Max(FewestReplications, Math.Ceiling(ShareOfBudget * budget));
        var replications = stated ?? Math.Clamp(usual.FinalReplications, 2, affordable);
        return new()
        {
            Checkpoints = Checkpoints,
            Replications = 1,
            FinalReplications = replications,
            MostReplications = replications,
            FailedShare = usual.FailedShare,
            BaselinePoints = 0,
        };
    }

    /// <exception cref="InputException">The study is not one run in search of a plan.</exception>
    public static void Check(Manifest manifest, StudyDefinition study)
    {
        if (manifest is not { Problems: [var problem], Optimisers.Count: 1, Repeats: 1 })
        {
            study.Diagnostics.Add(
                study.Root.Member("purpose"),
                "to optimise takes one problem, one optimiser and one repeat. Remove \"purpose\": `eob optimise` needs none.");
        }
        else if (problem.Threshold is not null)
        {
            study.Diagnostics.Add(
                study.File.Problems[0].Source,
                $"problem \"{problem.Label}\" asks where a threshold is crossed, so it has no best plan. "
                    + "`eob run` on a study of it maps that region.");
        }
        else if (manifest.Skipped is [var pair])
        {
            study.Diagnostics.Add(
                study.File.Optimisers[0].Source,
                $"optimiser \"{pair.Optimiser}\" cannot enter \"{pair.Problem}\": {pair.Reason}. Name another with --optimiser.");
        }

        study.Diagnostics.ThrowIfAny();
    }
}
