using ExpensiveOptBench.Reports.Figures.Drawing;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Figures;

/// <summary>The colours of Html/Page/charts.js, given to the same entrants.</summary>
internal sealed class Palette(ScoredStudy study)
{
    public const string Paper = "#ffffff";
    public const string Ink = "#1c2733";
    public const string Muted = "#5a6775";
    public const string Guide = "#8794a1";
    public const string Grid = "#e8ecf0";

    private static readonly string[] Colours =
        ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#5e3c99", "#8c564b", "#444444", "#8a9a1b"];

    // These tell apart entrants that share a colour.
    private static readonly string?[] Dashes = [null, "7 4", "2 3", "9 3 2 3", "14 4"];
    private static readonly MarkerShape[] Shapes = [MarkerShape.Circle, MarkerShape.Triangle, MarkerShape.Diamond];

    private readonly List<string> entrants =
    [
        .. study.Ranked
            .Union(study.Manifest.Optimisers.Select(optimiser => optimiser.Label))
            .Union(study.Problems.SelectMany(problem => problem.Cells, (_, cell) => cell.Optimiser)),
    ];

    private readonly Dictionary<string, PluginEntry> entries = study.Whole.Optimisers.ToDictionary(entry => entry.Label);

    private readonly List<int> workerCounts = [.. study.Manifest.Optimisers.Select(one => one.Parallel ?? 1).Distinct().Order()];

    /// <summary>In the order of the standings, which colours follow so that the leaders' all differ.</summary>
    public IReadOnlyList<string> Entrants => entrants;

    /// <summary>CSS's hsl() at a hue of 207 degrees, written as RGB because not every reader of SVG knows hsl().</summary>
    public static string Blue(double saturation, double lightness)
    {
        var reach = saturation * Math.Min(lightness, 1 - lightness);
        double[] channels = [lightness - reach, lightness + (0.1 * reach), lightness + reach];
        return "#" + Convert.ToHexStringLower([.. channels.Select(channel => (byte)Math.Round(255 * channel))]);
    }

    public string ColourOf(string entrant) => Colours[PlaceOf(entrant) % Colours.Length];

    public Pen PenOf(string entrant) => new(ColourOf(entrant), 1.7, Dashes[RoundOf(entrant) % Dashes.Length]);

    public Marker MarkerOf(string entrant) => new(ColourOf(entrant), Shapes[RoundOf(entrant) % Shapes.Length]);

    private string MethodOf(string entrant) => entries.GetValueOrDefault(entrant)?.Method ?? entrant;

    // A method keeps its colour on any number of workers.
    private int PlaceOf(string entrant) => entrants.Select(MethodOf).Distinct().ToList().IndexOf(MethodOf(entrant));

    private int RoundOf(string entrant) => workerCounts.Count > 1
        ? Math.Max(0, workerCounts.IndexOf(entries.GetValueOrDefault(entrant)?.Parallel ?? 1))
        : PlaceOf(entrant) / Colours.Length;
}
