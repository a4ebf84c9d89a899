using System.Globalization;
using System.Text.RegularExpressions;
using ExpensiveOptBench.Reports.Scoring;

namespace ExpensiveOptBench.Reports.Advising;

/// <summary>How long one top-fidelity evaluation takes a user, how long they have, and how many can run at once.</summary>
internal sealed partial record TimeBudget(double EvaluationSeconds, double TotalSeconds, int Cores = 1)
{
    /// <summary>Reads a positive time such as <c>90</c> or <c>1.5min</c> as seconds; null for anything else.</summary>
    public static double? ParseSeconds(string text)
    {
        var parts = NumberAndUnit().Match(text.Trim().ToLowerInvariant()).Groups;
        var unit = parts["unit"].Value switch
        {
            "ms" or "millisecond" or "milliseconds" => 0.001,
            "" or "s" or "sec" or "secs" or "second" or "seconds" => 1,
            "m" or "min" or "mins" or "minute" or "minutes" => 60,
            "h" or "hr" or "hrs" or "hour" or "hours" => 3_600,
            "d" or "day" or "days" => 86_400,
            "w" or "week" or "weeks" => 604_800,
            _ => double.NaN,
        };
        var isNumber = double.TryParse(parts["number"].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && number * unit is > 0 and < 1e100 ? number * unit : null;
    }

    /// <summary>The time on the user's clock at which a run would reach a checkpoint. Surplus workers share cores.</summary>
    public double SecondsTo(ProgressPoint point, int workers) =>
        (point.Rounds * Math.Max(1, workers / (double)Cores) * EvaluationSeconds) + point.Seconds;

    [GeneratedRegex(@"^(?<number>[\d.]+(e[-+]?\d+)?)\s*(?<unit>[a-z]*)$")]
    private static partial Regex NumberAndUnit();
}
