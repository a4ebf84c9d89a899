namespace ExpensiveOptBench.Problems.TestFunctions;

/// <summary>Three levels of the fidelity parameter of BoTorch's augmented test functions.</summary>
internal static class Accuracy
{
    public static IReadOnlyList<Fidelity> Fidelities { get; } = [Fidelity.High, new("medium", 0.1m), new("low", 0.01m)];

    /// <summary>
    /// The amount by which a fidelity lowers one coefficient of the function: 0.1 (1 - u), for u = 1, 0.5 and 0.
    /// </summary>
    public static double Bias(Fidelity fidelity) => fidelity.Name switch
    {
        "low" => 0.1,
        "medium" => 0.05,
        _ => 0,
    };
}
