using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Problems.HomelessCare;

/// <summary>Sums over one year's daily counts, or their expectations, and the count of unsheltered people at its end.</summary>
internal record struct YearTotals(double SquaredUnsheltered, double SquaredSheltered, double Unsheltered)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Count(double unsheltered, double sheltered) =>
        Add(new(unsheltered * unsheltered, sheltered * sheltered, unsheltered));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(YearTotals day) =>
        this = new(SquaredUnsheltered + day.SquaredUnsheltered, SquaredSheltered + day.SquaredSheltered, day.Unsheltered);
}

/// <summary>Gathers the objective, equation 9 of Burgess (2024), and the outputs, over one or more weighted scenarios.</summary>
internal sealed class CostSum(County county)
{
    private readonly double[] outputs = new double[county.Years + 1];

    public double Objective { get; private set; }

    public double MeanSquaredUnsheltered => outputs[^1];

    /// <summary>The weight of the years that are added next.</summary>
    public double Weight { get; set; } = 1;

    public static string[] OutputNames(int years) =>
        [.. Enumerable.Range(1, years).Select(year => $"unshelteredYear{year}"), "meanSquaredUnsheltered"];

    public void Add(int year, YearTotals totals)
    {
        var perDay = Weight / (county.Years * Plan.DaysPerYear);
        Objective += perDay * (totals.SquaredUnsheltered + (county.Options.ShelterWeight * totals.SquaredSheltered));
        outputs[year - 1] += Weight * totals.Unsheltered;
        outputs[^1] += perDay * totals.SquaredUnsheltered;
    }

    public Outcome ToOutcome() => new(Objective, outputs);
}
