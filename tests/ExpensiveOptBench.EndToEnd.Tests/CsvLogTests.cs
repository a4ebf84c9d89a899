using ExpensiveOptBench.Contracts;
using ExpensiveOptBench.Workbench.Surrogates;

namespace ExpensiveOptBench.EndToEnd.Tests;

public sealed class CsvLogTests : IDisposable
{
    private const string Rows = "rule,beds,cost\nfifo,1,10\ntriage,2,20\nmean,3,30\nfifo,4,40\ntriage,5,50\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Spellings_of_one_category_are_joined_with_a_warning()
    {
        var log = Read(Rows.Replace("triage,2", "TRIAGE,2") + "triage,6,60\nmean,7,70");

        Assert.Equal(["fifo", "mean", "triage"], log.Info.Space.Variables[0].Choices);
        Assert.Contains(":3: \"TRIAGE\" in column \"rule\" is taken for \"triage\"", Assert.Single(log.Warnings));
    }

    [Theory]
    [InlineData("Total,15,150", "row of totals")]
    [InlineData("Average:,3,30\nfifo,1,1", "row of totals")]
    [InlineData(",15,150", "sum of the rows above")]
    [InlineData("Totaal,15,150.001", "sum of the rows above")]
    public void A_row_that_sums_up_the_others_is_refused_by_line(string last, string cause) =>
        Assert.Matches($"log.csv:7: .*{cause}", Assert.Throws<InputException>(() => Read(Rows + last)).Message);

    private TrainingLog Read(string text) => new CsvLog(scratch.Write("log.csv", text)).Read().Log;
}
