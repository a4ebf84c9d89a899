using static System.FormattableString;

namespace ExpensiveOptBench.Optimisers.External;

/// <summary>How long to wait for a program.</summary>
/// <param name="Seconds">Positive infinity for no limit.</param>
/// <param name="Limit">The limit in words, with the setting that changes it.</param>
internal sealed record Patience(double Seconds, string Limit)
{
    public const double DefaultReplySeconds = 600;

    public static Patience Endless { get; } = new(double.PositiveInfinity, "");

    public static Patience ForReply(double? seconds) =>
        new(seconds ?? DefaultReplySeconds, Invariant($"{seconds ?? DefaultReplySeconds} s (option replySeconds)"));

    /// <summary>For one call to an optimiser that has already taken <paramref name="spent"/>.</summary>
    public static Patience ForOptimiser(double? replySeconds, TimeSpan? runLimit, TimeSpan spent)
    {
        if (runLimit?.TotalSeconds is not { } limit)
        {
            return ForReply(replySeconds);
        }

        // At the limit itself the runner ends the whole worker, and the program's last output would go with it.
        var left = limit - Math.Min(1, limit / 4) - spent.TotalSeconds;
        return replySeconds < left
            ? ForReply(replySeconds)
            : new(left, Invariant($"the run's time limit of {limit} s (limits.optimiserSeconds)"));
    }
}
