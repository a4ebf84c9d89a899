using System.Globalization;
using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Workbench.Interop;

/// <summary>A row of a data file. The count is the budget spent, rounded up, so that cheap fidelities are paid for too.</summary>
internal sealed record IohRow(long Evals, double? Y, IReadOnlyList<double> X)
{
    public static IohRow At(double spent, double? y, IReadOnlyList<double> x) => new(Export.UnitOf(spent), y, x);
}

/// <summary>One optimiser's runs on one function: a data file for each dimension, and the index of them all.</summary>
internal sealed class IohIndex(string root, int number, string optimiser, IohFunction function)
{
    // IOHanalyzer takes an index for the current layout if its version is at least 0.3.3.
    private const string LayoutVersion = "1.0.0";

    private static readonly string[] Attributes = ["evaluations", "raw_y"];
    private static readonly JsonSerializerOptions Json = new(Manifest.Json)
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };

    private readonly string folder = Path.Combine(root, function.Series?.Folder ?? "", $"{number}_{Export.Plain(optimiser)}");
    private readonly string name = $"f{function.Id}_{Export.Plain(function.Name)}";
    private readonly SortedDictionary<int, List<object>> runsByDimension = [];

    /// <summary>Appends a run, of whose rows at least one has a value.</summary>
    public void Add(RunRow run, int instance, List<IohRow> rows)
    {
        var best = rows.Where(row => row.Y is not null).MinBy(row => function.Maximised ? -row.Y : row.Y)!;
        var (dimension, evals) = (best.X.Count, Math.Max(rows[^1].Evals, Export.UnitOf(run.Spent)));
        Directory.CreateDirectory(Path.Combine(folder, $"data_{name}"));
        using var data = new StreamWriter(Path.Combine(folder, DataPath(dimension)), append: true) { NewLine = "\n" };
        data.WriteLine(string.Join(' ', Attributes.Concat(best.X.Select((_, j) => $"x{j}"))));
        var hasValue = false;
        foreach (var row in Framed(rows, evals))
        {
            hasValue |= row.Y is not null;
            data.WriteLine(Line(row, dimension, hasValue));
        }

        runsByDimension.TryAdd(dimension, []);
        runsByDimension[dimension].Add(new { Instance = instance, Evals = evals, Best = best, run.Repeat });
    }

    public void Write(string info)
    {
        var index = new
        {
            Version = LayoutVersion,
            function.Suite,
            FunctionId = function.Id,
            FunctionName = function.Name,
            Maximization = function.Maximised,
            Algorithm = new { Name = function.Series is { } series ? $"{optimiser} ({series.Name})" : optimiser, Info = info },
            RunAttributes = (string[])["repeat"],
            Attributes,
            Scenarios = runsByDimension.Select(one => new { Dimension = one.Key, Path = DataPath(one.Key), Runs = one.Value }),
        };
        File.WriteAllText(Path.Combine(folder, $"IOHprofiler_{name}.json"), JsonSerializer.Serialize(index, Json) + "\n");
    }

    // IOHinspector starts a run at each count of 1, and IOHanalyzer fails on a file that has only one count.
    private static IEnumerable<IohRow> Framed(List<IohRow> rows, long evals)
    {
        var end = Math.Max(2, evals);
        IohRow[] opening = rows[0].Evals > 1 ? [new(1, null, [])] : [];
        IohRow[] closing = rows[^1].Evals < end ? [new(end, null, [])] : [];
        return [.. opening, .. rows, .. closing];
    }

    // IOHanalyzer fills gaps with the run's worst value, which would credit it with a value before it had one. So until then it
    // has an infinite one. IOHinspector passes over such a row, as it has no point.
    private string Line(IohRow row, int dimension, bool hasValue)
    {
        var y = row.Y?.ToString(CultureInfo.InvariantCulture) ?? (hasValue ? "None" : function.Maximised ? "-Inf" : "Inf");
        var x = hasValue && row.X.Count > 0
            ? row.X.Select(value => value.ToString(CultureInfo.InvariantCulture))
            : Enumerable.Repeat("None", dimension);
        return string.Join(' ', [row.Evals.ToString(CultureInfo.InvariantCulture), y, .. x]);
    }

    private string DataPath(int dimension) => $"data_{name}/IOHprofiler_f{function.Id}_DIM{dimension}.dat";
}
