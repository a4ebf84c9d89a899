using System.Text.RegularExpressions;

namespace ExpensiveOptBench.Results.Assessments;

/// <summary>Tells which messages have the same cause.</summary>
internal static partial class FailureKind
{
    /// <summary>
    /// The message without its numbers, since a simulator that names the seed or the step never repeats itself.
    /// </summary>
    public static string Of(string error) => Numbers().Replace(error, "#");

    // An exit code does tell causes apart.
    [GeneratedRegex(@"(?<!code -?\d*)-?\d+(\.\d+)?([eE][-+]?\d+)?")]
    private static partial Regex Numbers();
}
