using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Metamodel;

/// <summary>
/// g(x) = Σ c max(0, w'x + b), with w and b random and c fitted to standardised values by ridge regression. The dual form
/// c = Z'(ZZ' + λI)⁻¹y equals the paper's recursive least squares, at nD a point instead of D².
/// </summary>
internal sealed class ReluExpansion
{
    // Bounds the cost of a step: on reaching this many observations, the model keeps the better half.
    private const int MostPoints = 1000;

    private readonly int size;
    private readonly double regularisation;

    // Row j holds entry j of every w.
    private readonly double[] directions, offsets, coefficients, work;
    private readonly List<double[]> rows = [];
    private readonly List<double> values = [];
    private readonly Cholesky gram = new();
    private bool isFitted;

    public ReluExpansion(int dimension, int size, double regularisation, RandomStream random)
    {
        (this.size, this.regularisation) = (size, regularisation);
        (directions, offsets) = (new double[dimension * size], new double[size]);
        (coefficients, work) = (new double[size], new double[size]);

        // The first function is the constant 1. Anchoring each other kink at a random point keeps it inside the box; uniform
        // offsets waste two thirds of them at d = 29.
        offsets[0] = 1;
        for (var k = 1; k < size; k++)
        {
            for (var j = 0; j < dimension; j++)
            {
                directions[(j * size) + k] = random.NextDouble(-1, 1) / dimension;
                offsets[k] -= directions[(j * size) + k] * random.NextDouble();
            }
        }
    }

    /// <summary>The value of each basis function.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Basis(ReadOnlySpan<double> x)
    {
        double[] basis = [.. offsets];
        Vectors.AddRows(x, directions, size, basis);
        foreach (ref var value in basis.AsSpan())
        {
            value = (value + Math.Abs(value)) / 2;
        }

        return basis;
    }

    /// <summary>Takes in an observation. An infinite one counts as the worst finite one.</summary>
    public void Add(ReadOnlySpan<double> x, double value)
    {
        if (rows.Count == MostPoints)
        {
            var kept = rows.Zip(values).OrderBy(pair => pair.Second).Take(MostPoints / 2).ToList();
            rows.Clear();
            values.Clear();
            gram.Truncate(0);
            kept.ForEach(pair => Append(pair.First, pair.Second));
        }

        Append(Basis(x), value);
    }

    /// <summary>g and its gradient, in standard units.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        if (!isFitted)
        {
            Fit();
        }

        offsets.CopyTo(work, 0);
        Vectors.AddRows(x, directions, size, work);
        for (var k = 0; k < work.Length; k++)
        {
            // A coefficient where its function is active, else 0, without a branch that would be a coin toss.
            work[k] = coefficients[k] * (0.5 + Math.CopySign(0.5, work[k]));
        }

        for (var j = 0; j < gradient.Length; j++)
        {
            gradient[j] = Vectors.Dot(work, directions.AsSpan(j * size, size));
        }

        return Vectors.Dot(work, offsets) + Vectors.Dot(gradient, x);
    }

    private void Append(double[] basis, double value)
    {
        rows.Add(basis);
        values.Add(value);
        var products = new double[rows.Count];
        for (var i = 0; i < products.Length; i++)
        {
            products[i] = Vectors.Dot(rows[i], basis);
        }

        products[^1] += regularisation;
        gram.Append(products);
        isFitted = false;
    }

    private void Fit()
    {
        var dual = Standardisation.Targets(CollectionsMarshal.AsSpan(values));
        gram.Solve(dual);
        Array.Clear(coefficients);
        for (var i = 0; i < dual.Length; i++)
        {
            Vectors.Axpy(dual[i], rows[i], coefficients);
        }

        isFitted = true;
    }
}
