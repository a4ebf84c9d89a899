namespace ExpensiveOptBench.Results.Competitions;

/// <summary>The organiser had failed runs made again, which may have changed a score that was already published.</summary>
/// <param name="Time">In UTC.</param>
/// <param name="Part">The part's name.</param>
/// <param name="Submission">Its number; null for the baselines.</param>
internal sealed record Retry(DateTime Time, string Part, int? Submission);
