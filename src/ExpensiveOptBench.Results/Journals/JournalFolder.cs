using System.Security.Cryptography;
using System.Text;

namespace ExpensiveOptBench.Results.Journals;

/// <summary>The journals of a results folder. Files are named by hash, because a label may hold anything.</summary>
internal sealed class JournalFolder(string resultsFolder)
{
    public const string FolderName = "journal";

    public string Path { get; } = System.IO.Path.Combine(resultsFolder, FolderName);

    public string ResultsFolder => resultsFolder;

    public bool Exists => Directory.Exists(Path);

    public Journal Of(RunKey run) => Named("run", run.Id);

    /// <summary>Shared by all entrants in a repeat, so that a point is assessed once however many name it.</summary>
    public Journal AssessmentOf(string problem, int repeat) => Named("assessment", $"{problem}/{repeat}");

    /// <summary>The simulations behind a problem's estimated baseline or reference region.</summary>
    public Journal AnchorsOf(string problem) => Named("anchors", problem);

    /// <summary>The simulations that choose a problem's best plan, and value it.</summary>
    public Journal PlayoffOf(string problem) => Named("playoff", problem);

    private Journal Named(string kind, string name)
    {
        var hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name)), 0, 10);
        return new(System.IO.Path.Combine(Path, $"{kind}-{hash}.journal"), $"{kind} {name}");
    }
}

/// <summary>An append-only file of checksummed records, which need not exist yet.</summary>
internal sealed record Journal(string Path, string Name)
{
    /// <summary>Where a job with several slots puts each result the moment that it is finished.</summary>
    public Journal Arrivals => new(System.IO.Path.ChangeExtension(Path, ".arrivals"), $"arrivals of {Name}");

    /// <summary>Passes every intact record to <paramref name="visit"/>, and returns their length in bytes.</summary>
    public long Scan(Action<JournalRecord> visit)
    {
        if (!File.Exists(Path))
        {
            return 0;
        }

        using var reader = new JournalReader(this);
        while (reader.Next() is { } record)
        {
            visit(record);
        }

        return reader.IntactLength;
    }

    /// <summary>Streams the intact records. The file is open until the enumeration ends.</summary>
    public IEnumerable<JournalRecord> Records()
    {
        using var reader = File.Exists(Path) ? new JournalReader(this) : null;
        while (reader?.Next() is { } record)
        {
            yield return record;
        }
    }

    public void Append(params IEnumerable<JournalRecord> records)
    {
        using var writer = new JournalWriter(this, Scan(_ => { }));
        foreach (var record in records)
        {
            writer.Append(record);
        }
    }
}
