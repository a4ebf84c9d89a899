namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>Proposes the minimum of the corrected cheap model, within a trust region that follows its record.</summary>
internal sealed class Steering(Grid grid, CheapLattice low, RandomStream random)
{
    private const double ShortestReach = 0.5, LongestReach = 4;
    private const double FitWidth = 4;
    private const double FirstMesh = 0.05;
    private const double ShareOfCalls = 0.25;

    // The trust region's half-width. Like FitWidth, it is measured in strides of the caller's mesh.
    private double reach = 2;

    /// <summary>Null if the cheap model points the wrong way, or has no calls left.</summary>
    /// <param name="samples">Simulated values, in sets that share their random numbers or are independent throughout.</param>
    /// <param name="centre">The best node so far.</param>
    /// <param name="strides">The caller's mesh.</param>
    public async Task<int[]?> Propose(IEnumerable<IReadOnlyList<(int[] Node, double Value)>> samples, int[] centre, int[] strides)
    {
        if (low.CallsLeft == 0)
        {
            return null;
        }

        List<Pairing[]> pairings = [];
        foreach (var sample in samples)
        {
            var lows = await low.At(sample.Select(visit => visit.Node));
            pairings.Add([.. sample.Zip(lows, (visit, value) => new Pairing(visit.Node, visit.Value, value)).Where(IsUsable)]);
        }

        var model = new CorrectedModel(pairings, centre, [.. strides.Select(stride => FitWidth * stride)]);
        var corrected = new SamplePath(grid, centre, async node =>
            IsTrusted(node) ? model.At(node, (await low.At(node))[0]) : double.PositiveInfinity);
        return model.Trust > 0 ? await Spline.Refine(corrected, FirstMesh, ShareOfCalls * low.CallsLeft, random) : null;

        bool IsTrusted(int[] node) =>
            !node.Where((level, j) => Math.Abs(level - centre[j]) > Math.Ceiling(reach * strides[j])).Any();
    }

    /// <summary>Takes in whether the top fidelity bore the last proposal out.</summary>
    public void Learn(bool wasBetter) => reach = Math.Clamp(wasBetter ? 2 * reach : reach / 2, ShortestReach, LongestReach);

    private static bool IsUsable(Pairing pairing) => double.IsFinite(pairing.High) && double.IsFinite(pairing.Low);
}
