namespace ExpensiveOptBench.Runner.Binding;

/// <summary>Gathers the errors of one input, so that the user sees them all at once.</summary>
/// <param name="source">The file's name as the user gave it; null if the input is not a file.</param>
internal sealed class Diagnostics(string? source)
{
    private const int MostShown = 100;

    private readonly List<(int Line, string Message)> errors = [];

    public int Count => errors.Count;

    /// <summary>What is worth saying but stops nothing, each with its place.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>
    /// " Did you mean ...?" if a name is a slip of the fingers away from <paramref name="typed"/>, else nothing.
    /// </summary>
    public static string Suggest(string typed, IEnumerable<string> names)
    {
        var (nearest, distance) = names
            .Select(name =>
                (
                    name,
                    Distance: typed.Length > 100 ? int.MaxValue : EditDistance(typed.ToUpperInvariant(), name.ToUpperInvariant()))
            )
            .OrderBy(candidate => candidate.Distance)
            .FirstOrDefault();
        return nearest is not null && distance <= Math.Max(1, (nearest.Length + 1) / 3) ? $" Did you mean \"{nearest}\"?" : "";
    }

    public void Add(SourceNode? at, string message) => errors.Add((at?.Line ?? 0, message));

    public void Warn(SourceNode? at, string message)
    {
        var warning = Place(at?.Line ?? 0) + message;
        if (!Warnings.Contains(warning))
        {
            Warnings.Add(warning);
        }
    }

    /// <exception cref="InputException">There are errors; its message has one on each line.</exception>
    public void ThrowIfAny()
    {
        if (errors.Count > 0)
        {
            var shown = errors
                .Distinct()
                .OrderBy(error => error.Line)
                .Take(MostShown)
                .Select(error => Place(error.Line) + error.Message);
            throw new InputException(
                string.Join('\n', errors.Count > MostShown ? shown.Append($"... and {errors.Count - MostShown} more.") : shown));
        }
    }

    // Insertions, deletions, substitutions and swaps of neighbours each count 1.
    private static int EditDistance(string a, string b)
    {
        var d = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                d[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(Math.Min(d[i - 1, j], d[i, j - 1]) + 1, d[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    d[i, j] = Math.Min(d[i, j], d[i - 2, j - 2] + 1);
                }
            }
        }

        return d[a.Length, b.Length];
    }

    private string Place(int line) =>
        source is null ? ""
        : line > 0 ? $"{source}:{line}: "
        : $"{source}: ";
}
