namespace ExpensiveOptBench.Numerics;

/// <summary>Designs that put one point in each of n equal slices of every variable.</summary>
public static class LatinHypercube
{
    /// <summary><paramref name="count"/> positions in the unit cube.</summary>
    public static double[][] Unit(int dimension, int count, RandomStream random)
    {
        var design = new double[count][];
        var slices = new int[count];
        for (var i = 0; i < count; i++)
        {
            (design[i], slices[i]) = (new double[dimension], i);
        }

        for (var j = 0; j < dimension; j++)
        {
            random.Shuffle<int>(slices);
            for (var i = 0; i < count; i++)
            {
                design[i][j] = (slices[i] + random.NextDouble()) / count;
            }
        }

        return design;
    }

    /// <summary>
    /// <paramref name="count"/> feasible points, which in a discrete space may repeat. One that would break a linear constraint
    /// is replaced by a uniform feasible one, since repairs would crowd the boundary.
    /// </summary>
    public static Point[] Sample(Space space, int count, RandomStream random) =>
        Array.ConvertAll(Unit(space.Dimension, count, random), x =>
        {
            for (var j = 0; j < x.Length; j++)
            {
                x[j] = space.Variables[j].FromUnit(x[j]);
            }

            return space.IsFeasible(x) ? Point.Of(x) : space.Sample(random);
        });
}
