using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Runner.Tests;

/// <summary>Windows refuses to rename over a file that is open.</summary>
public sealed class ReplacementTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_rename_is_repeated_until_the_reader_lets_go()
    {
        Queue<Exception> refusals = new([new UnauthorizedAccessException(), new IOException()]);
        var renamed = 0;

        AtomicFile.Replace("runs.parquet", () => renamed += refusals.TryDequeue(out var no) ? throw no : 1, TimeSpan.MaxValue);

        Assert.Equal((0, 1), (refusals.Count, renamed));
    }

    [Fact]
    public void A_rename_that_stays_refused_names_the_file_and_the_way_out()
    {
        var error = Assert.Throws<IOException>(() =>
            AtomicFile.Replace("runs.parquet", () => throw new UnauthorizedAccessException("Denied."), TimeSpan.Zero));

        Assert.StartsWith("runs.parquet: cannot be replaced (Denied). Close any program that has it open", error.Message);
    }

    [Fact]
    public void Sources_are_closed_before_any_table_is_replaced()
    {
        var source = new Watcher(scratch.Folder);
        var manifest = new Manifest { Name = "", Seed = 0, Repeats = 1, Problems = [], Optimisers = [] };

        TableSet.Publish(scratch.Folder, manifest, [source]);

        Assert.Equal(0, source.TablesWhenClosed);
    }

    private sealed class Watcher(string folder) : IRunSource, IDisposable
    {
        public int? TablesWhenClosed { get; private set; }

        public bool TryCopy(RunKey run, TableSet tables) => false;

        public void Dispose() => TablesWhenClosed ??= Directory.GetFiles(folder, "*.parquet").Length;
    }
}
