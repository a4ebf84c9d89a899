using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Metamodel;

/// <summary>A point with the cheap model's value there.</summary>
internal sealed record Site(Point Point, double[] Features, double Cheap)
{
    /// <summary>The top fidelity's successful replications there.</summary>
    public RunningMoments Simulated { get; } = new();
}

/// <summary>
/// m(x) = b₀ f(x) + b₁ + Σ (c x + e x²): the cheap model f, scaled, with a quadratic correction in each feature.
/// </summary>
internal sealed class PhysicalMetamodel
{
    private const double Ridge = 0.01;

    private readonly Standardisation units;
    private readonly double[] coefficients, terms;

    /// <summary>Weighted ridge regression, drawn towards m = f.</summary>
    /// <param name="dimension">The number of features.</param>
    /// <param name="units">Of both the cheap and the simulated values.</param>
    /// <param name="data">Simulated values and their weights.</param>
    public PhysicalMetamodel(int dimension, Standardisation units, IReadOnlyList<(Site Site, double Value, double Weight)> data)
    {
        var size = 2 + (2 * dimension);
        (this.units, coefficients, terms) = (units, new double[size], new double[size]);
        var (rows, misfits) = (new double[data.Count][], new double[data.Count]);
        foreach (var (i, (site, value, weight)) in data.Index())
        {
            rows[i] = [.. Terms(site)];
            misfits[i] = weight * (Standard(value) - rows[i][0]);
            Vectors.Scale(weight, rows[i]);
        }

        if (rows.Length < size)
        {
            SolveDual(rows, misfits);
        }
        else
        {
            SolvePrimal(rows, misfits);
        }

        coefficients[0] += 1;
    }

    /// <summary>In standard units. Infinite where the cheap model fails.</summary>
    public double Predict(Site site) =>
        double.IsFinite(site.Cheap) ? Vectors.Dot(coefficients, Terms(site)) : double.PositiveInfinity;

    /// <summary>A value in the model's units, capped so that its square is finite.</summary>
    public double Standard(double value) => Math.Clamp(units.Apply(value), -1e50, 1e50);

    /// <summary>How far the coefficients have moved since an earlier fit, as a share of their norm then.</summary>
    public double ChangeSince(PhysicalMetamodel earlier) => Math.Sqrt(
        Vectors.SquaredDistance(coefficients, earlier.coefficients) / Vectors.Dot(earlier.coefficients, earlier.coefficients));

    private static Cholesky Gram(double[][] vectors)
    {
        var (gram, products) = (new Cholesky(), new double[vectors.Length]);
        for (var i = 0; i < vectors.Length; i++)
        {
            for (var k = 0; k <= i; k++)
            {
                products[k] = Vectors.Dot(vectors[i], vectors[k]);
            }

            products[i] += Ridge;
            gram.Append(products.AsSpan(0, i + 1));
        }

        return gram;
    }

    private void SolveDual(double[][] rows, double[] misfits)
    {
        Gram(rows).Solve(misfits);
        for (var i = 0; i < rows.Length; i++)
        {
            Vectors.Axpy(misfits[i], rows[i], coefficients);
        }
    }

    private void SolvePrimal(double[][] rows, double[] misfits)
    {
        var columns = new double[coefficients.Length][];
        for (var j = 0; j < columns.Length; j++)
        {
            columns[j] = Array.ConvertAll(rows, row => row[j]);
            coefficients[j] = Vectors.Dot(columns[j], misfits);
        }

        Gram(columns).Solve(coefficients);
    }

    private double[] Terms(Site site)
    {
        (terms[0], terms[1]) = (Standard(site.Cheap), 1);
        for (var j = 0; j < site.Features.Length; j++)
        {
            var x = (2 * site.Features[j]) - 1;
            (terms[2 + (2 * j)], terms[3 + (2 * j)]) = (x, x * x);
        }

        return terms;
    }
}
