using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using ExpensiveOptBench.Reports.Advising;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Reports.Text;
using ExpensiveOptBench.Results;

namespace ExpensiveOptBench.Reports.Html;

/// <summary>One page that holds its own data, styles, scripts and charting library.</summary>
internal static partial class HtmlReport
{
    private static readonly string[] Scripts =
        ["elements.js", "charts.js", "overall.js", "advice.js", "problem.js", "threshold.js", "record.js", "main.js"];

    // The default encoder escapes every character that could end the script element that holds the data.
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    // Filling all slots in one pass keeps a label that looks like a slot from being filled too.
    public static string Render(ScoredStudy study, ResultsFolder results, TimeBudget? time) =>
        Slot().Replace(Resource("report.html"), slot => slot.Groups[1].Value switch
        {
            "title" => WebUtility.HtmlEncode(Wording.OneLine(study.Manifest.Name)),
            "data" => JsonSerializer.Serialize(PageData.Of(study, results, time), Options),
            "scripts" => string.Join('\n', Scripts.Select(Resource)),
            var file => Resource(file),
        });

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    [GeneratedRegex(@"\{\{([\w.]+)\}\}")]
    private static partial Regex Slot();
}
