using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>A field and its mean, beta + rho guide.</summary>
internal sealed record Prior(Gmrf Field, double Beta, double Rho);

/// <summary>Fits a prior to the evidence at a few sites. Values and guide should both be in standard units.</summary>
/// <param name="box">The lattice.</param>
/// <param name="sites">The design.</param>
/// <param name="evidence">One entry per site of the design.</param>
/// <param name="guide">A cheap model's value at each site of the design; zeros if there is none.</param>
internal sealed class Likelihood(Box box, int[] sites, Evidence[] evidence, double[] guide)
{
    private const double DifferenceStep = 1e-5;

    private readonly SiteCovariance covariance = new(box, sites);
    private readonly Cholesky factor = new();

    /// <summary>
    /// Searches ln theta_0, ln(1/2 - sum of theta_k), and the logarithms of the theta_k's shares. Smooth objectives press on
    /// the bound of 1/2, which the logarithm spreads out.
    /// </summary>
    public Prior Maximise()
    {
        var axes = box.Counts.Length;
        double[] x = [0, -6, .. new double[axes]];
        var search = new BoundedLbfgs([-5, -16, .. Enumerable.Repeat(-4.0, axes)], [12, -0.7, .. Enumerable.Repeat(4.0, axes)])
        {
            MaxEvaluations = 12,
            Tolerance = 1e-3,
            FirstStep = 1,
        };
        search.Minimise(PenalisedDeviance, x);
        return Profile(FieldAt(x)).Prior;
    }

    /// <summary>
    /// Beta and rho by generalised least squares, and -2 ln likelihood up to a constant. Rho has a standard normal prior, so a
    /// guide counts only as far as the evidence bears it out.
    /// </summary>
    public (Prior Prior, double Deviance) Profile(Gmrf field)
    {
        factor.Truncate(0);
        foreach (var (row, site) in covariance.Under(field).Zip(evidence))
        {
            row[^1] += 1 / site.Precision;
            factor.Append(row);
        }

        var ones = Whitened(evidence.Select(_ => 1.0));
        var (residual, slope) = (Whitened(evidence.Select(site => site.Mean)), Whitened(guide));
        var (level, guideLevel) = (RemoveMultiple(ones, residual, 0), RemoveMultiple(ones, slope, 0));
        var rho = RemoveMultiple(slope, residual, ridge: 1);
        var deviance = factor.LogDeterminant + Vectors.Dot(residual, residual) + (rho * rho);
        return (new(field, level - (rho * guideLevel), rho), deviance);
    }

    private static double RemoveMultiple(double[] regressor, double[] response, double ridge)
    {
        var coefficient = Vectors.Dot(regressor, response) / (Vectors.Dot(regressor, regressor) + ridge);
        Vectors.Axpy(-coefficient, regressor, response);
        return coefficient;
    }

    private double[] Whitened(IEnumerable<double> values)
    {
        double[] vector = [.. values];
        factor.SolveLower(vector);
        return vector;
    }

    private Gmrf FieldAt(double[] x)
    {
        var (sum, total) = (0.5 - PortableMath.Exp(x[1]), x[2..].Sum(PortableMath.Exp));
        return new(box, PortableMath.Exp(x[0]), [.. x[2..].Select(share => sum * PortableMath.Exp(share) / total)]);
    }

    private double PenalisedDeviance(ReadOnlySpan<double> at, Span<double> gradient)
    {
        var x = at.ToArray();
        var value = PenalisedDeviance(x);
        for (var k = 0; k < x.Length; k++)
        {
            x[k] -= DifferenceStep;
            gradient[k] = (value - PenalisedDeviance(x)) / DifferenceStep;
            x[k] = at[k];
        }

        return value;
    }

    // A handful of sites cannot tell a smooth field from white noise, or from a flat one. Weak normal priors favour a smooth
    // field that varies about as much as the evidence, and equally along each axis.
    private double PenalisedDeviance(double[] x) =>
        Profile(FieldAt(x)).Deviance + (x[0] * x[0] / 9) + (PortableMath.Pow(x[1] + 8, 2) / 9)
            + x[2..].Sum(share => share * share);
}
