using System.Security.Cryptography;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Results.Tables;

/// <summary>An evaluation from before the study. Its <see cref="Row.RunId"/> says where it came from: a line, or a run.</summary>
internal sealed record HistoryRow : Row
{
    /// <summary>The problem's label.</summary>
    public string Problem { get; set; } = "";

    public string Fidelity { get; set; } = "";

    public IReadOnlyList<double> X { get; set; } = [];

    /// <summary>In the problem's own units and sign.</summary>
    public double Objective { get; set; }

    /// <summary>In the manifest's order; NaN for one that the history does not give.</summary>
    public IReadOnlyList<double> Outputs { get; set; } = [];
}

/// <summary>A results folder's own copy of the histories that its runs were given. Only a study with a history has one.</summary>
internal static class StoredHistory
{
    public const string LeftOutFileName = "history-left-out.txt";

    public static Table<HistoryRow> Table { get; } =
        new Table<HistoryRow>("history.parquet")
            .Text("problem", r => r.Problem, (r, v) => r.Problem = v!)
            .Text("fidelity", r => r.Fidelity, (r, v) => r.Fidelity = v!)
            .List("x", r => r.X, (r, v) => r.X = v)
            .Value("objective", r => r.Objective, (r, v) => r.Objective = v)
            .List("outputs", r => r.Outputs, (r, v) => r.Outputs = v);

    public static IReadOnlyList<string> FileNames => [Table.FileName, LeftOutFileName];

    /// <summary>A problem's history; empty if it has none, or if the folder has been stripped of the table.</summary>
    public static IEnumerable<HistoryRow> Read(string folder, ProblemEntry problem) =>
        problem.History is not null && File.Exists(Path.Combine(folder, Table.FileName))
            ? Table.Read(folder).Where(row => row.Problem == problem.Label)
            : [];

    public static void Write(string folder, IEnumerable<HistoryRow> rows, IReadOnlyList<string> leftOut)
    {
        using var writer = new TableWriter<HistoryRow>(Table, folder);
        foreach (var row in rows)
        {
            writer.Add(row);
        }

        writer.Finish();
        writer.Commit();
        if (leftOut.Count > 0)
        {
            AtomicFile.Write(Path.Combine(folder, LeftOutFileName), string.Join('\n', leftOut) + "\n");
        }
        else
        {
            File.Delete(Path.Combine(folder, LeftOutFileName));
        }
    }

    public static void Copy(string from, string to)
    {
        foreach (var name in FileNames.Where(name => File.Exists(Path.Combine(from, name))))
        {
            File.Copy(Path.Combine(from, name), Path.Combine(to, name), overwrite: true);
        }
    }

    /// <summary>SHA-256 of what optimisers are told, so that a file which is only saved in another way stays the same.</summary>
    public static string Hash(IEnumerable<HistoryRow> rows)
    {
        using var sha = SHA256.Create();
        using (var writer = new BinaryWriter(new CryptoStream(Stream.Null, sha, CryptoStreamMode.Write)))
        {
            foreach (var row in rows)
            {
                writer.Write(row.Fidelity);
                foreach (var value in row.X.Append(row.Objective).Concat(row.Outputs))
                {
                    // The bits of NaN differ between processors.
                    writer.Write(double.IsNaN(value) ? double.PositiveInfinity : value);
                }
            }
        }

        return Convert.ToHexStringLower(sha.Hash!);
    }
}
