namespace ExpensiveOptBench.Problems.Ems;

/// <summary>The parts of a mission besides driving, in seconds.</summary>
internal sealed record Mission
{
    /// <summary>From the choice of a vehicle until it rolls.</summary>
    public double Turnout { get; init; } = 2 * Clock.Minute;

    public ErlangTime OnScene { get; init; } = new(18 * Clock.Minute, Phases: 3);

    /// <summary>The share of patients who are taken to the nearest hospital.</summary>
    public double TransportShare { get; init; } = 0.7;

    public ErlangTime Handover { get; init; } = new(15 * Clock.Minute, Phases: 3);

    /// <summary>By now a neighbouring service has stepped in, so that even a plan with no vehicles has a finite value.</summary>
    public double LongestResponse { get; init; } = 2 * Clock.Hour;
}

/// <summary>A duration made of equal exponential phases. One phase is the exponential law.</summary>
internal readonly record struct ErlangTime(double Mean, int Phases)
{
    public double Draw(RandomStream random)
    {
        var product = 1.0;
        for (var phase = 0; phase < Phases; phase++)
        {
            product *= random.NextDouble();
        }

        return -Mean / Phases * PortableMath.Log(product);
    }
}
