using System.Globalization;

namespace ExpensiveOptBench.Runner.Tests.Arithmetic;

/// <summary>A value that mpmath computed: the nearest double, and the rest in units of its last place.</summary>
internal sealed record Reference(double[] Arguments, double Nearest, double Excess)
{
    private static readonly ILookup<string, Reference> All =
        File.ReadLines(Repository.PathTo("tests/ExpensiveOptBench.Runner.Tests/Arithmetic/reference.csv"))
            .Select(line => line.Split(','))
            .ToLookup(row => row[0], row => new Reference([.. row[1].Split(' ').Select(Parse)], Parse(row[2]), Parse(row[3])));

    public static IEnumerable<Reference> Of(string function) =>
        All.Contains(function) ? All[function] : throw new ArgumentException($"reference.csv has no rows for {function}.");

    public static double Ulp(double x) => Math.BitIncrement(Math.Abs(x)) - Math.Abs(x);

    public double UlpsTo(double value) => Math.Abs(((value - Nearest) / Ulp(Nearest)) - Excess);

    public override string ToString() => $"({string.Join(", ", Arguments)}) is {Nearest}";

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
