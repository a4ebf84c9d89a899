namespace ExpensiveOptBench.Workbench.Auditing;

/// <summary>What an audit has found.</summary>
internal sealed class Findings
{
    /// <summary>The checks that found nothing wrong.</summary>
    public List<string> Passed { get; } = [];

    /// <summary>What could not be checked, and why.</summary>
    public List<string> Unchecked { get; } = [];

    public List<string> Faults { get; } = [];

    public void UncheckedIf(bool condition, string what)
    {
        if (condition)
        {
            Unchecked.Add(what);
        }
    }

    /// <summary>Runs a check to its end, and tells whether it passed. A file that cannot be read is a fault.</summary>
    public bool Check(string claim, Func<IEnumerable<string>> faults)
    {
        var before = Faults.Count;
        try
        {
            Faults.AddRange(faults());
        }
        catch (ResultsException error)
        {
            Faults.Add(error.Message);
        }

        if (Faults.Count > before)
        {
            return false;
        }

        Passed.Add(claim);
        return true;
    }
}
