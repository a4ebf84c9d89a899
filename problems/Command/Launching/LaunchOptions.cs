using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>How a user's program is started, whether once per replication or once for many.</summary>
internal record LaunchOptions : ProblemStatement
{
    [Description("Environment variables for the program, besides those that eob has itself.")]
    public IReadOnlyDictionary<string, string> Env { get; init; } = new Dictionary<string, string>();

    [Operational]
    [Range(0, 100)]
    [Description("How often a failed replication is tried again, with the same seed, before it counts as failed.")]
    public int Retries { get; init; }

    [Operational]
    [Range(1, 100_000)]
    [Description("The most copies of the program that may run at once, over all workers and shards.")]
    public int? Concurrent { get; init; }

    [Operational]
    [CommandLine]
    [Description("A program and its arguments that go before the command, such as [\"srun\", \"-n1\", \"--exclusive\"].")]
    public IReadOnlyList<string>? Launcher { get; init; }

    /// <summary>The words to start, with the launcher's first.</summary>
    public List<string> Launched(IEnumerable<string> command) => [.. Launcher ?? [], .. command];

    public override IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        base.Validate(validationContext).Concat(
            from variable in Env
            where variable.Key is "" || variable.Key.AsSpan().ContainsAny('=', '\0') || variable.Value.Contains('\0')
            select new ValidationResult(
                $"\"{variable.Key}\" cannot be set in the environment. Write it as \"env\": {{ \"NAME\": \"value\" }}.",
                [nameof(Env)]));
}
