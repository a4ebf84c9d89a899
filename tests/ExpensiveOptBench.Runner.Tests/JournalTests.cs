using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Journals;

namespace ExpensiveOptBench.Runner.Tests;

public sealed class JournalTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Journal journal;
    private readonly List<long> ends = [];

    public JournalTests()
    {
        journal = new(scratch.PathTo("one.journal"), "one");
        for (var n = 0; n < 4; n++)
        {
            journal.Append(new EvaluationRecord(0, n, [n, 0.5], n, [1], n == 2 ? "é中" : null, 0, 0));
            ends.Add(new FileInfo(journal.Path).Length);
        }
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_journal_cut_at_any_byte_keeps_its_whole_records_and_can_be_continued()
    {
        var bytes = File.ReadAllBytes(journal.Path);
        for (var length = 0; length <= bytes.Length; length++)
        {
            File.WriteAllBytes(journal.Path, bytes[..length]);
            journal.Append(new EndRecord(Status.Ok, null, 0, Replayable: true));

            var state = new RunState(journal);
            Assert.Equal(ends.Count(end => end <= length), state.Evaluations);
            Assert.NotNull(state.End);
        }
    }

    [Fact]
    public void A_flipped_bit_anywhere_before_the_last_record_is_reported_by_file_name()
    {
        var bytes = File.ReadAllBytes(journal.Path);
        for (var position = 0; position < ends[^2]; position++)
        {
            File.WriteAllBytes(
                journal.Path,
                [.. bytes.Select((one, at) => (byte)(at == position ? one ^ (1 << (at % 8)) : one))]);
            Assert.StartsWith(journal.Path, Assert.Throws<ResultsException>(() => new RunState(journal)).Message);
        }
    }

    [Fact]
    public void Zeros_left_by_a_power_cut_are_dropped()
    {
        File.AppendAllBytes(journal.Path, new byte[4096]);
        Assert.Equal(ends[^1], new RunState(journal).IntactLength);
    }

    [Fact]
    public void Another_runs_journal_is_refused() =>
        Assert.Contains(
            "belongs to one",
            Assert.Throws<ResultsException>(() => new RunState(journal with { Name = "two" })).Message);

    [Fact]
    public void An_estimate_of_huge_values_has_the_closed_form_error()
    {
        var estimate = Estimate.Of([
            .. new[] { 1e200, 2e200, 3e200 }.Select(value => new EvaluationRecord(0, 0, [], value, [], null, 0, 0)),
        ]);

        Assert.Equal(2, estimate.Value!.Value / 1e200, 1e-12);
        Assert.Equal(1 / Math.Sqrt(3), estimate.StandardError!.Value / 1e200, 1e-12);
    }
}
