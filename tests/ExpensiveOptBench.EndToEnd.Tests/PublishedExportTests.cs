using System.Globalization;

namespace ExpensiveOptBench.EndToEnd.Tests;

[Long]
public sealed class PublishedExportTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // COCO's first instance of the sphere, plain and noisy, has its optimum of 79.48 at (0.2528, -1.1568).
    [Fact]
    public void BBOB_values_are_noise_free_gaps_to_the_optimum_whatever_anchors_the_study_sets()
    {
        Eob.RunStudy(scratch, """
            { "repeats": 1, "budget": 5, "optimisers": ["random"], "problems": [
              { "use": "bbob", "options": { "function": 1, "dimension": 2 }, "anchors": { "baseline": 200, "best": 90 } },
              { "use": "bbob-noisy", "options": { "dimension": 2 }, "vary": { "function": [107] } }] }
            """).Expect(0);

        Assert.DoesNotContain("warning", Eob.Run(scratch, "export", "out", "--out", "ioh").Expect(0).Errors);

        var files = Directory.GetFiles(scratch.PathTo("ioh"), "*.dat", SearchOption.AllDirectories);
        Assert.Equal(
            ["IOHprofiler_f107_DIM2.dat", "IOHprofiler_f1_DIM2.dat"],
            files.Select(Path.GetFileName).Order(StringComparer.Ordinal));
        var rows = files.SelectMany(file => File.ReadLines(file).Skip(1))
            .Select(line => Array.ConvertAll(line.Split(' '), cell => double.Parse(cell, CultureInfo.InvariantCulture))).ToList();
        Assert.Equal(10, rows.Count);
        Assert.All(rows, row => Assert.Equal(Square(row[2] - 0.2528) + Square(row[3] + 1.1568), row[1], 1e-9));
    }

    private static double Square(double x) => x * x;
}
