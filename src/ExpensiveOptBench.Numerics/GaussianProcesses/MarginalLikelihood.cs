using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Numerics.GaussianProcesses;

/// <summary>
/// The negative log posterior of a Gaussian process's hyperparameters, as a function of their logarithms: the length scales,
/// then the signal variance, then the noise variance.
/// </summary>
internal sealed class MarginalLikelihood
{
    private readonly GaussianProcessSettings settings;
    private readonly double[][] inputs;
    private readonly double[] values,
        replications,
        row,
        weights,
        slopes,
        inverse;
    private readonly Hyperprior[] priors;
    private readonly Cholesky factor = new();
    private readonly int dimension;

    public MarginalLikelihood(GaussianProcessSettings settings, double[][] inputs, double[] values, double[] replications)
    {
        var n = values.Length;
        (this.settings, this.inputs, this.values, this.replications) = (settings, inputs, values, replications);
        (row, weights) = (new double[KernelPoints.Padded(n)], new double[n]);
        (slopes, inverse) = (new double[n * n], new double[n * n]);
        dimension = inputs[0].Length;
        priors = new Hyperprior[(settings.SharesLengthScale ? Math.Min(dimension, 1) : dimension) + 2];
        Array.Fill(priors, settings.LengthScaleIn(dimension));
        (priors[^2], priors[^1]) = (settings.SignalVariance, settings.NoiseVariance);
    }

    public double[] Lower => Array.ConvertAll(priors, prior => PortableMath.Log(prior.Min));

    public double[] Upper => Array.ConvertAll(priors, prior => PortableMath.Log(prior.Max));

    /// <summary>Writes C⁻¹(y - m) and returns the constant mean m: 0, or else its generalised least squares estimate.</summary>
    public static double Solve(Cholesky factor, ReadOnlySpan<double> values, bool usesSampleMean, Span<double> weights)
    {
        values.CopyTo(weights);
        factor.SolveLower(weights);
        var mean = 0.0;
        if (!usesSampleMean && values.Length > 0)
        {
            var ones = new double[values.Length];
            Array.Fill(ones, 1);
            factor.SolveLower(ones);
            mean = Vectors.Dot(ones, weights) / Vectors.Dot(ones, ones);
            Vectors.Axpy(-mean, ones, weights);
        }

        factor.SolveUpper(weights);
        return mean;
    }

    public double[] ToLogs(Hyperparameters parameters)
    {
        var logs = new double[priors.Length];
        for (var j = 0; j < logs.Length - 2; j++)
        {
            logs[j] = PortableMath.Log(parameters.LengthScales[j]);
        }

        (logs[^2], logs[^1]) = (PortableMath.Log(parameters.SignalVariance), PortableMath.Log(parameters.NoiseVariance));
        return logs;
    }

    public Hyperparameters FromLogs(ReadOnlySpan<double> logs)
    {
        var lengthScales = new double[dimension];
        for (var j = 0; j < dimension; j++)
        {
            lengthScales[j] = PortableMath.Exp(logs[settings.SharesLengthScale ? 0 : j]);
        }

        return new(lengthScales, PortableMath.Exp(logs[^2]), PortableMath.Exp(logs[^1]));
    }

    public double Evaluate(ReadOnlySpan<double> logs, Span<double> gradient)
    {
        var parameters = FromLogs(logs);
        var points = new KernelPoints(settings.Shape, parameters.LengthScales, parameters.SignalVariance);
        if (!Factor(points, parameters.NoiseVariance))
        {
            return double.PositiveInfinity;
        }

        Solve(factor, values, settings.UsesSampleMean, weights);
        var misfit = Vectors.Dot(values, weights);
        Differentiate(points, parameters.NoiseVariance, misfit, gradient);
        var total = (misfit + factor.LogDeterminant) / 2;
        for (var k = 0; k < priors.Length; k++)
        {
            var deviation = (logs[k] - PortableMath.Log(priors[k].Start)) / priors[k].LogSd;
            total += deviation * deviation / 2;
            gradient[k] += deviation / priors[k].LogSd;
        }

        return total;
    }

    private bool Factor(KernelPoints points, double noise)
    {
        factor.Truncate(0);
        points.Reserve(values.Length);
        for (var i = 0; i < values.Length; i++)
        {
            points.Add(inputs[i]);
            points.Covariances(inputs[i]).CopyTo(row);
            points.Slopes.CopyTo(slopes.AsSpan(i * values.Length));
            row[i] += noise / replications[i];
            if (!factor.Append(row.AsSpan(0, i + 1)))
            {
                return false;
            }
        }

        return true;
    }

    // Each derivative is tr((C⁻¹ - ww') dC) / 2. The two variances together scale all of C, which gives the signal's for free.
    [MethodImpl(Vectors.Hot)]
    private void Differentiate(KernelPoints points, double noise, double misfit, Span<double> gradient)
    {
        var n = values.Length;
        var byInput = new double[dimension];
        factor.Invert(inverse);
        gradient.Clear();
        Array.Clear(row);
        for (var i = 0; i < n; i++)
        {
            for (var k = 0; k < i; k++)
            {
                row[k] = (inverse[(i * n) + k] - (weights[i] * weights[k])) * slopes[(i * n) + k];
            }

            points.AddSquaredDifferences(i, row.AsSpan(0, KernelPoints.Padded(i)), byInput);
            gradient[^1] += (inverse[(i * n) + i] - (weights[i] * weights[i])) * noise / (2 * replications[i]);
        }

        gradient[^2] = ((n - misfit) / 2) - gradient[^1];
        for (var j = 0; j < dimension; j++)
        {
            gradient[settings.SharesLengthScale ? 0 : j] += byInput[j];
        }
    }
}
