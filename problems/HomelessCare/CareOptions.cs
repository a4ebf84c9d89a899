using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using static System.FormattableString;

namespace ExpensiveOptBench.Problems.HomelessCare;

internal enum StayDistribution
{
    Triangular,
    Exponential,
}

/// <summary>A county. The defaults are Table 1 of Burgess (2024), for Alameda County.</summary>
internal record CareOptions : IValidatableObject
{
    private const double MostUnits = 5e6;

    [Range(1e-6, 1e3)]
    [Description("Multiplies people, homes, beds, arrivals and money.")]
    public double Scale { get; init; } = 1;

    [Range(1, 1_000_000)]
    [Description("The homes or beds in one step of a variable.")]
    public int Lot { get; init; } = 10;

    [Range(0, int.MaxValue)]
    [Description("People in the system at the start, housed or not.")]
    public int People { get; init; } = 12_000;

    [Range(0, int.MaxValue)]
    [Description("Homes at the start.")]
    public int Homes { get; init; } = 4000;

    [Range(0, int.MaxValue)]
    [Description("Shelter beds at the start.")]
    public int Beds { get; init; } = 1500;

    [Range(0, 1e6)]
    [Description("Arrivals a day during the years of building.")]
    public double Arrivals { get; init; } = 10;

    [Range(0, 1e6)]
    [Description("Arrivals a day in the later years.")]
    public double LaterArrivals { get; init; } = 6;

    [Range(1e-9, 1e15)]
    [Description("The cost of a home.")]
    public double HomeCost { get; init; } = 30_000;

    [Range(1e-9, 1e15)]
    [Description("The cost of opening a bed, which closing it gives back.")]
    public double BedCost { get; init; } = 10_000;

    [Description("The most that may have been spent at the end of any year.")]
    public double Money { get; init; } = 200_000_000;

    [Range(0.0, 1.0)]
    [Description("The weight of the squared number sheltered, beside 1 for the squared number unsheltered.")]
    public double ShelterWeight { get; init; } = 0.3;

    [Range(1, 15)]
    [Description("The years in which capacity may change.")]
    public int BuildYears { get; init; } = 5;

    [Range(0, 35)]
    [Description("The further years that are simulated.")]
    public int LaterYears { get; init; } = 5;

    [Range(1, 15)]
    [Description("The last year in which beds open. After it they may only close.")]
    public int PeakYear { get; init; } = 3;

    [Range(1e-9, 0.1)]
    [Description("Departures from a home per day, at low and medium fidelity and for exponential stays.")]
    public double ServiceRate { get; init; } = 6.106e-4;

    [Description("The distribution of a stay in a home, at high fidelity.")]
    public StayDistribution Stay { get; init; } = StayDistribution.Triangular;

    [Range(0, 1e6)]
    [Description("The likeliest triangular stay, in days.")]
    public double StayModeDays { get; init; } = 2100;

    [Range(10, 1e6)]
    [Description("The longest triangular stay, in days.")]
    public double StayMaxDays { get; init; } = 2800;

    [Range(0, 1e6)]
    [Description("The mean days in a bed before a person can take a home, at high fidelity.")]
    public double ShelterDays { get; init; } = 91.25;

    [Range(0.0, 1.0)]
    [Description("The share of those leaving a home who queue again, at high fidelity.")]
    public double Reentry { get; init; } = 0.17;

    [Range(0, 0.5)]
    [Description("Input uncertainty: the coefficient of variation of a lognormal factor, of mean 1, on both arrival rates.")]
    public double ArrivalCv { get; init; }

    [Range(0, 0.5)]
    [Description("Input uncertainty: the coefficient of variation of a lognormal factor, of mean 1, on all stays in homes.")]
    public double StayCv { get; init; }

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        Complaints().Select(complaint => new ValidationResult(complaint));

    /// <summary>The whole lots that the money buys at a price for one home or bed.</summary>
    internal double Affordable(double price) => Math.Floor((Money * Scale / (price * Lot)) + 1e-9);

    private IEnumerable<string> Complaints()
    {
        var cheapest = Math.Min(HomeCost, BedCost);
        if (!(Money >= 0))
        {
            yield return Invariant($"No plan is feasible: \"money\" is {Money}, and even building nothing spends 0. Raise it.");
        }
        else if (Affordable(cheapest) < 1)
        {
            yield return Invariant($"No plan that builds anything is feasible: \"money\" times \"scale\" is {Money * Scale}, ")
                + Invariant($"but the cheapest lot costs {cheapest * Lot}. Raise \"money\", or lower \"lot\" or \"bedCost\".");
        }

        if (PeakYear > BuildYears)
        {
            yield return Invariant(
                $"No plan is feasible: \"peakYear\" is {PeakYear}, after the {BuildYears} \"buildYears\". Lower it.");
        }

        if (StayModeDays > StayMaxDays)
        {
            yield return Invariant($"\"stayModeDays\" is {StayModeDays}, above the {StayMaxDays} of \"stayMaxDays\". Lower it.");
        }

        var arrivals = 365 * ((Arrivals * BuildYears) + (LaterArrivals * LaterYears));
        (string Name, double Size)[] sizes =
        [
            ("\"people\" and \"arrivals\"", People + arrivals),
            ("\"homes\"", Homes),
            ("\"beds\"", Beds),
            ("\"money\"", Money / cheapest),
        ];
        foreach (var (name, size) in sizes.Where(entry => entry.Size * Scale > MostUnits))
        {
            yield return Invariant(
                $"{name} would make {size * Scale:N0} people or places; the limit is {MostUnits:N0}. Lower \"scale\".");
        }
    }
}

internal sealed record SmallCareOptions : CareOptions
{
    public SmallCareOptions() => (Scale, Lot) = (0.01, 1);
}
