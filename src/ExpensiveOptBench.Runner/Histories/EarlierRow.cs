namespace ExpensiveOptBench.Runner.Histories;

/// <summary>A variable's value as a history gives it: its text, and the number that this spells, if any.</summary>
internal readonly record struct EarlierValue(string Text, double? Number);

/// <summary>Where a row stands: at a line of a file, or at an index, from 0, of a stored run.</summary>
internal readonly record struct EarlierPlace(string? Run, long Number)
{
    public override string ToString() => Run is null ? $"line {Number}" : $"evaluation {Number} of {Run}";
}

/// <summary>One row of a history, before it is checked against the problem.</summary>
/// <param name="Place">Where it stands.</param>
/// <param name="Values">One for each of the problem's variables.</param>
/// <param name="Fidelity">Its fidelity's name; null for the top one.</param>
/// <param name="Objective">In the problem's own sign.</param>
/// <param name="Outputs">One for each of the problem's outputs; NaN where none is given.</param>
internal sealed record EarlierRow(
    EarlierPlace Place, EarlierValue[] Values, string? Fidelity, double Objective, double[] Outputs)
{
    /// <summary>Why it has no objective; null if it has one.</summary>
    public string? Failure { get; init; }

    /// <summary>What names its random numbers, if that is known. Equal rows with different draws are replications.</summary>
    public string? Draw { get; init; }
}

/// <summary>The rows of a history as they were found, and what its reader has to say about them.</summary>
internal sealed record EarlierRows(IEnumerable<EarlierRow> Rows, IReadOnlyList<string> Warnings)
{
    /// <summary>The names in the source that mean nothing to the problem.</summary>
    public IReadOnlyList<string> IgnoredColumns { get; init; } = [];

    /// <summary>The problem's outputs that the source does not have.</summary>
    public IReadOnlyList<string> AbsentOutputs { get; init; } = [];
}
