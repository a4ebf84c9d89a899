using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Bayesian;

/// <summary>A model's belief about one function of the features.</summary>
internal interface IPosterior
{
    Prediction Predict(ReadOnlySpan<double> x, Span<double> meanGradient, Span<double> deviationGradient);

    void PredictMany(ReadOnlySpan<double> xs, Span<double> means, Span<double> deviations);
}
