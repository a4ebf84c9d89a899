using System.Globalization;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;
using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.Runner.Histories;

/// <summary>
/// Reads what the runs in a results folder were told, finished or not. Assessments are never read: they judge answers, and so
/// must play no part in choosing one.
/// </summary>
internal sealed class FolderHistory
{
    private readonly string folder;
    private readonly Manifest manifest;
    private readonly ProblemEntry stored, now;
    private readonly int[] variables, outputs;

    private FolderHistory(string folder, string name, ProblemEntry now)
    {
        (this.folder, this.now, manifest) = (folder, now, Manifest.Read(folder));
        stored = manifest.Problems.FirstOrDefault(problem => problem.Label == now.Label)
            ?? (manifest.Problems is [var only] ? only : throw new InputException(
                $"{name}: its problems are {string.Join(", ", manifest.Problems.Select(problem => problem.Label))}, and none "
                + $"is called \"{now.Label}\". Give this one the label of its counterpart there, with \"as\"."));
        var names = stored.Variables.Select(variable => variable.Name).ToList();
        variables = [.. now.Variables.Select(variable => names.IndexOf(variable.Name))];
        outputs = [.. now.Outputs.Select(stored.IndexOfOutput)];
        string[] lacking =
        [
            .. now.Variables.Where((variable, j) => variables[j] < 0 && variable.Min != variable.Max)
                .Select(variable => $"variable \"{variable.Name}\""),
            .. now.Constraints.Select(limit => limit.Output).Except(stored.Outputs).Select(output => $"output \"{output}\""),
        ];
        if (lacking.Length > 0)
        {
            throw new InputException(
                $"{name}: its problem \"{stored.Label}\" has no {string.Join(", ", lacking)}. Give a folder of this problem, "
                + "or a CSV file with a column for each.");
        }
    }

    /// <param name="folder">The results folder.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="now">The problem as it is now.</param>
    public static EarlierRows Read(string folder, string name, ProblemEntry now)
    {
        var history = new FolderHistory(folder, name, now);
        return new(history.Rows(), [.. history.Doubts()])
        {
            AbsentOutputs = [.. now.Outputs.Except(history.stored.Outputs)],
        };
    }

    private IEnumerable<string> Doubts()
    {
        // These are the study's to choose, and do not change what a replication gives.
        var comparable = now with
        {
            Budget = stored.Budget,
            Fidelities = stored.Fidelities,
            Assessment = stored.Assessment,
            History = stored.History,
            Files = now.Files.Where(file => file.Key != HistoryEntry.FileKey).ToDictionary(),
        };
        List<string> changes = manifest.ImportedFrom is null ? [.. StudyDifference.Between(stored, comparable)] : [];
        changes.AddRange(stored.Goal == now.Goal ? [] : [$"had the goal {stored.Goal}"]);
        changes.AddRange(stored.Variables
            .Where(variable => variable.Min != variable.Max && now.Variables.All(other => other.Name != variable.Name))
            .Select(variable => $"no longer has the variable \"{variable.Name}\""));
        if (changes.Count > 0)
        {
            yield return $"since those runs, the problem {string.Join("; ", changes)}. Their values are used as they are, and "
                + "will mislead if the simulator now gives others.";
        }

        if (!manifest.Complete)
        {
            yield return "its study is unfinished. If that goes on, this history changes, and the present study cannot be "
                + "resumed. To be safe, name a copy of the folder.";
        }

        if (stored.History is not null && !File.Exists(Path.Combine(folder, StoredHistory.Table.FileName)))
        {
            yield return $"its runs had a history of their own, which is not used, as {StoredHistory.Table.FileName} is gone.";
        }
    }

    private IEnumerable<EarlierRow> Rows()
    {
        foreach (var (n, row) in StoredHistory.Read(folder, stored).Index())
        {
            yield return Row(new("its own history", n), row.Fidelity, row.X, row.Objective, row.Outputs);
        }

        var journals = new JournalFolder(folder);
        var hasTable = File.Exists(Path.Combine(folder, Schemas.Evaluations.FileName));
        if (!hasTable && !journals.Exists)
        {
            throw new InputException(
                $"{folder}: holds neither {Schemas.Evaluations.FileName} nor a journal. Run its study again to write them.");
        }

        using var table = new RunCursor<EvaluationRow>(hasTable ? Schemas.Evaluations.Read(folder) : []);
        foreach (var run in manifest.Runs().Where(run => run.Problem == stored.Label))
        {
            var journalled = manifest.Complete && hasTable ? [] : Journalled(journals.Of(run)).ToList();
            foreach (var row in journalled.Count > 0 ? journalled : table.RowsOf(run.Id))
            {
                // Entrants in a repeat share their random numbers, so two of them may have made the very same replication.
                yield return Row(new(run.Id, row.Index), row.Fidelity, row.X, row.Objective ?? double.NaN, row.Outputs) with
                {
                    Failure = row.Objective is null ? Failures.OneLine(row.Error ?? "it has no objective").TrimEnd('.') : null,
                    Draw = $"{run.Repeat}/{row.Replication}",
                };
            }
        }
    }

    private IEnumerable<EvaluationRow> Journalled(Journal journal)
    {
        var corrections = new RunState(journal).Corrections;
        return
            from written in journal.Records().OfType<EvaluationRecord>().Index()
            let record = corrections.GetValueOrDefault(written.Index, written.Item)
            where record is not null
            select new EvaluationRow
            {
                Index = written.Index,
                Fidelity = stored.Fidelities[record.Fidelity].Name,
                Replication = record.Replication,
                X = record.X,
                Objective = record.Error is null ? record.Objective : null,
                Outputs = record.Outputs,
                Error = record.Error,
            };
    }

    private EarlierRow Row(
        EarlierPlace place, string fidelity, IReadOnlyList<double> x, double objective, IReadOnlyList<double> given) => new(
        place,
        [.. variables.Select(j => j < 0 ? new("", null) : Value(stored.Variables[j], x[j]))],
        manifest.ImportedFrom is null ? fidelity : null,
        objective,
        [.. outputs.Select(k => k >= 0 && k < given.Count ? given[k] : double.NaN)]);

    // Bounds and choices may have changed since, so a coordinate goes by way of the value that it stood for.
    private static EarlierValue Value(VariableEntry variable, double x)
    {
        var text = variable.Choices?.ElementAtOrDefault((int)x) ?? x.ToString(CultureInfo.InvariantCulture);
        return new(text, double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null);
    }
}
