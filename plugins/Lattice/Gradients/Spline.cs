namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>SPLINE (Wang, Pasupathy and Schmeiser 2013): descends one sample path to a local minimum.</summary>
/// <param name="path">The function, which keeps the best node.</param>
/// <param name="strides">The levels between neighbours on each axis; all 1 in the paper.</param>
/// <param name="visitLimit">No new step begins once the path has visited more nodes than this.</param>
/// <param name="random">For the perturbations.</param>
internal sealed class Spline(SamplePath path, int[] strides, double visitLimit, RandomStream random)
{
    private const double Perturbation = 0.3;

    private bool IsSpent => path.Visits.Count > visitLimit;

    /// <summary>Descends on ever finer meshes, from one given as a share of each range, and gives the best node.</summary>
    public static async Task<int[]> Refine(SamplePath path, double mesh, double visitLimit, RandomStream random)
    {
        for (; ; mesh /= 2)
        {
            var strides = path.Grid.Strides(mesh);
            if (!await new Spline(path, strides, visitLimit, random).Descend() || strides.All(stride => stride == 1))
            {
                return path.Best;
            }
        }
    }

    /// <summary>True if it ended at a node that no neighbour beats, false if at the limit.</summary>
    public async Task<bool> Descend()
    {
        await path.At(path.Best);
        while (!IsSpent)
        {
            await SearchWithInterpolation();
            if (!IsSpent && !await EnumerateNeighbours())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>SPLI: line searches against the interpolant's gradient, for as long as they go far.</summary>
    private async Task SearchWithInterpolation()
    {
        for (var trials = int.MaxValue; trials > 2 && !IsSpent;)
        {
            double[] offset = [.. strides.Select(_ => Perturbation * (random.NextDouble() - 0.5))];
            var (_, gradient) = await path.Interpolate(path.Best, offset, strides);
            trials = Direction.Of(gradient) is { } uphill ? await LineSearch(uphill) : 0;
        }
    }

    /// <summary>Doubles the step until it fails, and gives the number of trials.</summary>
    private async Task<int> LineSearch(double[] uphill)
    {
        var origin = path.Best;
        for (var trial = 1; ; trial++)
        {
            var length = Math.ScaleB(1, trial);
            var node = path.Grid.Nearest(origin.Select((level, j) => level - (length * strides[j] * uphill[j])));
            if (!await path.Improves(node))
            {
                return trial;
            }
        }
    }

    /// <summary>NE: whether any neighbour is strictly better.</summary>
    private async Task<bool> EnumerateNeighbours()
    {
        var (centre, moved) = (path.Best, false);
        for (var j = 0; j < centre.Length; j++)
        {
            foreach (var step in (int[])[strides[j], -strides[j]])
            {
                moved |= path.Grid.Neighbour(centre, j, step, random) is { } neighbour && await path.Improves(neighbour);
            }
        }

        return moved;
    }
}
