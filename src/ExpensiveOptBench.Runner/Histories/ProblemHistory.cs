using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Simulation;

namespace ExpensiveOptBench.Runner.Histories;

/// <summary>The evaluations that a problem's <c>history</c> names, checked against the problem.</summary>
internal sealed class ProblemHistory
{
    // Every run holds them all in memory, and most optimisers fit a model to them.
    private const int MostRows = 1_000_000;

    private readonly string source;
    private readonly ProblemInfo info;
    private readonly ProblemEntry problem;
    private readonly List<string> doubts = [];
    private readonly Dictionary<(Point X, int Fidelity), int> replications = [];
    private readonly Dictionary<Result, List<EarlierRow>> equals = [];

    /// <param name="source">A CSV file or a results folder, as the study names it.</param>
    /// <param name="studyFolder">Where a relative path starts.</param>
    /// <param name="info">The problem's info.</param>
    /// <param name="problem">Its description.</param>
    /// <exception cref="InputException">The history cannot be read, or has no usable row.</exception>
    public ProblemHistory(string source, string studyFolder, ProblemInfo info, ProblemEntry problem)
    {
        (this.source, this.info, this.problem, LeftOut) = (source, info, problem, new(source));
        FullPath = InputFiles.FullPath(studyFolder, source);
        var found = Sift();
        if (Rows.Count == 0)
        {
            throw new InputException(string.Join('\n', LeftOut.Summary(isRecorded: false).Prepend(
                $"{source}: the history has no usable row. Correct it, or remove \"history\".")));
        }

        doubts.AddRange(found.Warnings);
        Notice = $"History of \"{problem.Label}\": {Rows.Count} of {Rows.Count + LeftOut.Count} rows of {source} are used."
            + Listed(" Ignored columns", found.IgnoredColumns)
            + Listed(" Outputs that it does not give", found.AbsentOutputs);
    }

    public string FullPath { get; }

    /// <summary>The rows that are used, as the results folder keeps them.</summary>
    public List<HistoryRow> Rows { get; } = [];

    /// <summary>The same rows for the runs. The replications of each point and fidelity are numbered from 0.</summary>
    public List<EvaluationRecord> Records { get; } = [];

    public LeftOut LeftOut { get; }

    /// <summary>How much was used, in one line.</summary>
    public string Notice { get; }

    public IEnumerable<string> Warnings =>
        [.. doubts.Select(doubt => $"{source}: {doubt}"), .. LeftOut.Summary(isRecorded: true)];

    /// <summary>The problem's entry, with the history among its files.</summary>
    public ProblemEntry Describe() => problem with
    {
        History = new(Rows.Count),
        Files = new SortedDictionary<string, string>(problem.Files.ToDictionary(), StringComparer.Ordinal)
        {
            [HistoryEntry.FileKey] = StoredHistory.Hash(Rows),
        },
    };

    private static string Listed(string what, IReadOnlyList<string> names) => names.Count == 0
        ? ""
        : $"{what}: {string.Join(", ", names.Take(12))}{(names.Count > 12 ? $" and {names.Count - 12} more" : "")}.";

    private EarlierRows Sift()
    {
        try
        {
            var found = Open();
            foreach (var row in found.Rows)
            {
                if (Admit(row) is var (kind, cause))
                {
                    LeftOut.Add(row.Place, kind, cause);
                }

                if (Rows.Count + LeftOut.Count > MostRows)
                {
                    throw new InputException($"{source}: a history may have {MostRows} rows at most. Give a part of it as CSV.");
                }
            }

            return found;
        }
        catch (Exception error) when (error is ResultsException or IOException or UnauthorizedAccessException)
        {
            throw new InputException($"the history cannot be read. {error.Message}", error);
        }
    }

    private EarlierRows Open() =>
        string.IsNullOrWhiteSpace(source) ? throw new InputException("\"history\" is empty. Name a CSV file or a results folder.")
        : Directory.Exists(FullPath) ? FolderHistory.Read(FullPath, source, problem)
        : !File.Exists(FullPath) ? throw new InputException(
            $"the history \"{source}\" was not found at {FullPath}. Name a CSV file or a results folder.")
        : ResultsFolder.IsPartOfOne(FullPath) ? throw new InputException(
            $"the history \"{source}\" is one file of a results folder. Name the folder itself.")
        : CsvHistory.Read(FullPath, source, info);

    // Null if the row is used; else why it is not.
    private (string Kind, string Cause)? Admit(EarlierRow row)
    {
        var (point, fault) = Coordinates.Of(info.Space, row.Values);
        var level = LevelOf(row.Fidelity);
        var unmeasured = info.StochasticConstraints.Select(limit => limit.Output)
            .FirstOrDefault(output => double.IsNaN(row.Outputs[problem.IndexOfOutput(output)]));
        return row.Failure is { } failure ? ("failed", failure)
            : fault is not null ? fault
            : level < 0 ? ("of another fidelity", $"the problem does not offer {CsvRow.Quote(row.Fidelity!, 60)} in this study")
            : unmeasured is not null ? ("incomplete", $"it has no number for \"{unmeasured}\", which has a limit")
            : Use(row, point, level) is { } twin ? ("doubled", $"it repeats {twin.Place}")
            : null;
    }

    private int LevelOf(string? name)
    {
        var names = info.Fidelities.Select(fidelity => fidelity.Name).ToList();
        return name is null ? 0
            : names.Contains(name) ? names.IndexOf(name)
            : names.FindIndex(other => other.Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    // Returns the row that this one repeats, if any. Equal results are replications only if their random numbers differed.
    private EarlierRow? Use(EarlierRow row, Point point, int level)
    {
        var fidelity = info.Fidelities[level];
        var result = new Result(point, level, [row.Objective, .. row.Outputs.Where(double.IsFinite)]);
        equals.TryAdd(result, []);
        if (equals[result].Find(other => fidelity.IsDeterministic || other.Draw is null || other.Draw == row.Draw) is { } twin)
        {
            return twin;
        }

        equals[result].Add(row with { Values = [] });
        var replication = replications.GetValueOrDefault((point, level));
        replications[(point, level)] = replication + 1;
        if (fidelity.IsDeterministic && replication > 0 && doubts.Count == 0)
        {
            doubts.Add($"{row.Place} gives an earlier point another result, although \"{fidelity.Name}\" is declared "
                + "deterministic. All such rows are used. Check that they come from one simulator.");
        }

        var record = new EvaluationRecord(level, replication, point.ToArray(), row.Objective, row.Outputs, null, 0, 0);
        Records.Add(record);
        Rows.Add(new()
        {
            RunId = row.Place.ToString(),
            Problem = problem.Label,
            Fidelity = fidelity.Name,
            X = record.X,
            Objective = record.Objective,
            Outputs = record.Outputs,
        });
        return null;
    }

    private readonly record struct Result(Point X, int Fidelity, Point Values);
}
