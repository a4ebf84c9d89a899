using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Optimisers.Sampling;

/// <summary>One variable's factor in each component of a mixture: one per trial of a set, and then the prior's.</summary>
internal interface IKernels
{
    /// <summary>
    /// Places the kernels, and adds to <paramref name="logMasses"/> the log of each one's mass on valid values.
    /// </summary>
    void Fit(PastTrial[] trials, Span<double> logMasses);

    /// <summary>A valid value from one kernel.</summary>
    double Draw(int component, RandomStream random);

    /// <summary>Adds the log of each kernel's density or probability at a value, not divided by its mass.</summary>
    void AddLogDensities(double value, Span<double> sums);
}

/// <summary>A mixture density over some variables, whose components are products of one kernel per variable.</summary>
internal sealed class ParzenEstimator
{
    private readonly int[] variables;
    private readonly IKernels[] kernels;
    private readonly TpeForm form;
    private double[] cumulative = [], logWeights = [], terms = [];

    public ParzenEstimator(TrialHistory history, int[] variables, TpeForm form)
    {
        (this.variables, this.form) = (variables, form);
        kernels = Array.ConvertAll<int, IKernels>(variables, j => history.Space.Variables[j].Choices.Count is > 0 and var choices
            ? new CategoricalKernels(j, choices, form)
            : new GaussianKernels(history, j, form));
    }

    /// <summary>Places a component on each trial, weighted by its place among them, and one of weight 1 for the prior.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fit(PastTrial[] trials, Func<int, int, double> weightOf)
    {
        var count = trials.Length + 1;
        if (terms.Length != count)
        {
            (cumulative, logWeights, terms) = (new double[count], new double[count], new double[count]);
        }

        var logMasses = terms.AsSpan();
        logMasses.Clear();
        foreach (var kernel in kernels)
        {
            kernel.Fit(trials, logMasses);
        }

        var total = 0.0;
        for (var k = 0; k < count; k++)
        {
            var weight = k < trials.Length ? weightOf(k, trials.Length) : 1;
            weight *= form.TruncatesAsWhole ? PortableMath.Exp(logMasses[k]) : 1;
            cumulative[k] = total += weight;
            logWeights[k] = weight;
        }

        for (var k = 0; k < count; k++)
        {
            logWeights[k] = PortableMath.Log(logWeights[k] / total) - logMasses[k];
        }
    }

    /// <summary>Overwrites its own variables in <paramref name="x"/>, all from one component.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(double[] x, RandomStream random)
    {
        var (component, target) = (0, random.NextDouble() * cumulative[^1]);
        while (cumulative[component] < target)
        {
            component++;
        }

        for (var i = 0; i < kernels.Length; i++)
        {
            x[variables[i]] = kernels[i].Draw(component, random);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogDensity(double[] x)
    {
        logWeights.CopyTo(terms, 0);
        for (var i = 0; i < kernels.Length; i++)
        {
            kernels[i].AddLogDensities(x[variables[i]], terms);
        }

        double largest = terms[^1], sum = 0;
        foreach (var term in terms)
        {
            largest = term > largest ? term : largest;
        }

        foreach (var term in terms)
        {
            sum += term > largest - 25 ? PortableMath.Exp(term - largest) : 0;
        }

        return largest + PortableMath.Log(sum);
    }
}
