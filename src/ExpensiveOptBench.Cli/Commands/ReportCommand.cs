using ExpensiveOptBench.Reports;

namespace ExpensiveOptBench.Cli;

internal sealed class ReportCommand : Command
{
    private static readonly (string Name, string Extension, ReportFormat Format)[] Formats =
    [
        ("table", ".txt", ReportFormat.Table),
        ("json", ".json", ReportFormat.Json),
        ("csv", ".csv", ReportFormat.Csv),
        ("md", ".md", ReportFormat.Markdown),
        ("html", ".html", ReportFormat.Html),
        ("latex", ".tex", ReportFormat.Latex),
    ];

    private readonly Argument<string> folder = CommonOptions.Results();
    private readonly Option<string> format = CommonOptions.Format([.. Formats.Select(known => known.Name)]);
    private readonly Option<string> output = new("--out")
    {
        Description = "Write to this file instead of standard output. Without --format, its extension chooses one.",
        HelpName = "file",
    };

    private readonly Option<double?> evaluationTime =
        Time("--evaluation-time", "Advise which optimiser to pick if one evaluation takes this long, such as 30s or 2h.");

    private readonly Option<double?> totalTime = Time("--total-time", "How long you have in all, for that advice.");

    public ReportCommand()
        : base("report", "Score stored results.")
    {
        Add(folder);
        Array.ForEach<Option>([format, output, evaluationTime, totalTime], Add);
        SetAction(Run);
    }

    private static Option<double?> Time(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "time",
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            var seconds = TimeBudget.ParseSeconds(text);
            if (seconds is null)
            {
                result.AddError($"{name} must be a time above 0, such as 250ms, 30s, 1.5min, 8h or 2d, not \"{text}\".");
            }

            return seconds;
        },
    };

    // Not an AtomicFile: its rename would replace a link, a pipe or a device instead of writing to it.
    private static void Write(string path, string text)
    {
        if (string.IsNullOrWhiteSpace(path) || Path.EndsInDirectorySeparator(path) || Directory.Exists(path))
        {
            throw new InputException($"--out \"{path}\": not a file's name. Give one such as report.html.");
        }

        var parent = Path.GetDirectoryName(Path.GetFullPath(path))!;
        if (Manifest.ExistsIn(parent) && (Path.GetFileName(path) == Manifest.FileName || Path.GetExtension(path) == ".parquet"))
        {
            throw new InputException($"--out {path}: that would overwrite stored results. Give another name.");
        }

        Directory.CreateDirectory(parent);
        File.WriteAllText(path, text);
    }

    private int Run(ParseResult parsed)
    {
        var chosen = ChosenFormat(parsed);
        var time = ChosenTime(parsed, chosen);
        using var results = ResultsFolder.Open(parsed.GetRequiredValue(folder));
        var text = Report.Of(results).Render(chosen, time);
        if (parsed.GetValue(output) is { } path)
        {
            Write(path, text);
        }
        else
        {
            Terminal.Data.Write(text);
        }

        return ExitCode.Done;
    }

    private ReportFormat ChosenFormat(ParseResult parsed)
    {
        var extension = Path.GetExtension(parsed.GetValue(output))?.ToLowerInvariant();
        return parsed.GetResult(format) is { Implicit: false }
            ? Formats.First(known => known.Name == parsed.GetValue(format)).Format
            : Formats.FirstOrDefault(known => known.Extension == extension, Formats[0]).Format;
    }

    private TimeBudget? ChosenTime(ParseResult parsed, ReportFormat chosen) =>
        (parsed.GetValue(evaluationTime), parsed.GetValue(totalTime)) switch
        {
            (null, null) => null,
            _ when chosen == ReportFormat.Csv => throw new InputException("CSV cannot hold advice. Use --format json."),
            ({ } each, { } total) => new(each, total),
            _ => throw new InputException("Advice needs both times, as in --evaluation-time 1min --total-time 8h."),
        };
}
