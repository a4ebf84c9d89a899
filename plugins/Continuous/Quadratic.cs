namespace ExpensiveOptBench.Optimisers.Continuous;

/// <summary>The rise g's + s'Hs / 2 of a model over a step s from its centre.</summary>
internal sealed record Quadratic(double[] Centre, double[] Gradient, double[][] Hessian)
{
    public static Quadratic Flat(double[] centre) =>
        new(centre, new double[centre.Length], Coordinates.Zeros(centre.Length, centre.Length));

    public double RiseTo(double[] x)
    {
        var step = x.Minus(Centre);
        return Vectors.Dot(step, Gradient) + (Vectors.Dot(step, Bend(step)) / 2);
    }

    /// <summary>Hs.</summary>
    public double[] Bend(double[] step)
    {
        var product = new double[step.Length];
        for (var j = 0; j < step.Length; j++)
        {
            product[j] = Vectors.Dot(Hessian[j], step);
        }

        return product;
    }

    public Quadratic About(double[] centre) => new(centre, Gradient.Plus(Bend(centre.Minus(Centre))), Hessian);

    public Quadratic Times(double factor) => new(Centre, Gradient.Times(factor), [.. Hessian.Select(row => row.Times(factor))]);
}
