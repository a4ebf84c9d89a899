namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>The Gaussian Markov random field of Salemi, Song, Nelson and Staum (2019) on a box.</summary>
/// <param name="Box">The lattice.</param>
/// <param name="Precision">theta_0: the precision at a site, given its neighbours.</param>
/// <param name="Couplings">theta_k: the conditional correlation of neighbours along each axis. They sum to less than 1/2.</param>
internal sealed record Gmrf(Box Box, double Precision, double[] Couplings)
{
    /// <summary>Q.</summary>
    public BandMatrix PrecisionMatrix()
    {
        var matrix = new BandMatrix(Box.Size, Box.Bandwidth);
        for (var site = 0; site < Box.Size; site++)
        {
            var column = matrix.Column(site);
            column[0] = Precision;
            for (var axis = 0; axis < Couplings.Length; axis++)
            {
                if (Box.Coordinate(site, axis) + 1 < Box.Counts[axis])
                {
                    column[Box.Spacing(axis)] = -Precision * Couplings[axis];
                }
            }
        }

        return matrix;
    }
}
