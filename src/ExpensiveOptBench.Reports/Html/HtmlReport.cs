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
    [
        "elements.js", "charts.js", "overall.js", "breakdown.js", "advice.js", "elapsed.js", "problem.js", "threshold.js",
        "record.js", "main.js",
    ];

    // The default encoder escapes every character that could end the script element that holds the data.
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static string Render(ScoredStudy study, ResultsFolder results, TimeBudget? time) => Fill("report.html", new()
    {
        ["title"] = WebUtility.HtmlEncode(Wording.OneLine(study.Manifest.Name)),
        ["data"] = JsonSerializer.Serialize(PageData.Of(study, results, time), Options),
        ["scripts"] = string.Join('\n', Scripts.Select(Resource)),
    });

    /// <summary>
    /// A slot that is not given takes the file of its name. Filling all in one pass keeps a label that looks like a slot from
    /// being filled too.
    /// </summary>
    public static string Fill(string template, Dictionary<string, string> slots) =>
        Slot().Replace(Resource(template), slot =>
            slots.GetValueOrDefault(slot.Groups[1].Value) ?? Resource(slot.Groups[1].Value));

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    [GeneratedRegex(@"\{\{([\w.]+)\}\}")]
    private static partial Regex Slot();
}
