using ExpensiveOptBench.Reports;
using ExpensiveOptBench.Reports.Advising;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Reports.Text;
using ExpensiveOptBench.Results.Competitions;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Pooling;
using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class ReportCommand : Command
{
    private const int MostLabelsListed = 30;

    private static readonly (string Name, string Extension, ReportFormat Format)[] Formats =
    [
        ("table", ".txt", ReportFormat.Table),
        ("json", ".json", ReportFormat.Json),
        ("csv", ".csv", ReportFormat.Csv),
        ("md", ".md", ReportFormat.Markdown),
        ("html", ".html", ReportFormat.Html),
        ("latex", ".tex", ReportFormat.Latex),
    ];

    private readonly Argument<string[]> folders = new("dir")
    {
        Description = $"A results folder, or several to rank together. The tool's own is called {ShippedReference.Name}.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> format = CommonOptions.Format([.. Formats.Select(known => known.Name)]);
    private readonly Option<string> output = new("--out")
    {
        Description = "Write to this file instead of standard output. Without --format, its extension chooses one.",
        HelpName = "file",
    };

    private readonly Option<double?> evaluationTime =
        Time("--evaluation-time", "Advise which optimiser to pick if one evaluation takes this long, such as 30s or 2h.");

    private readonly Option<double?> totalTime = Time("--total-time", "How long you have in all, for that advice.");

    private readonly Option<int> cores = CommonOptions.Count(
        "--cores", "How many evaluations you can run at once, for that advice; by default 1.", most: 1_000_000);

    private readonly Option<string> scale = new Option<string>("--scale")
    {
        Description = "On the log scale each tenfold gain counts alike. By default each problem's own, which is usually linear.",
    }.AcceptOnlyFromAmong(ScoreScale.Linear, ScoreScale.Log);

    private readonly Option<string[]> problems =
        Labels("--problems", "Rank on these problems only: labels, suites, or conditions such as dimension=5.");
    private readonly Option<string[]> optimisers = Labels("--optimisers", "Rank these entrants only.");

    private readonly Option<string> figures = new("--figures")
    {
        Description = "Also write each chart into this folder, as SVG.",
        HelpName = "dir",
    };

    public ReportCommand()
        : base("report", "Score stored results, or show an optimisation's plan.")
    {
        Add(folders);
        optimisers.Aliases.Add("--optimizers");
        Array.ForEach<Option>([format, output, scale, problems, optimisers, figures, evaluationTime, totalTime, cores], Add);
        SetAction(Run);
    }

    private static Option<string[]> Labels(string name, string description) =>
        new(name) { Description = description, HelpName = "a,b" };

    // A label may itself hold a comma, so a whole value that is a label is not split.
    private static List<string>? Subset(ParseResult parsed, Option<string[]> option, IReadOnlyList<PluginEntry> entries)
    {
        if (parsed.GetResult(option) is null)
        {
            return null;
        }

        string[] labels = [.. entries.Select(entry => entry.Label)];
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        var named = parsed.GetRequiredValue(option).SelectMany(text => labels.Contains(text) ? [text] : text.Split(',', Tidy))
            .ToList();
        var picked = named.Distinct().ToDictionary(text => text, text => Selector.Labels(text, entries));
        var faults = picked.Where(one => one.Value.Count == 0)
            .Select(one => $"the study has no \"{one.Key}\".{Diagnostics.Suggest(one.Key, labels)}").ToList();
        return named.Count > 0 && faults.Count == 0 ? [.. picked.SelectMany(one => one.Value)] : throw new InputException(
            $"{option.Name}: {(named.Count == 0 ? "no label was given." : string.Join(' ', faults))} "
            + (labels.Length <= MostLabelsListed
                ? $"The labels are {string.Join(", ", labels)}."
                : $"The {labels.Length} labels begin {string.Join(", ", labels[..3])}. Give one, or what several share, such as "
                    + "key=value.")
            + (labels.Any(label => label.Contains(',')) ? $" Give one that holds a comma in a {option.Name} of its own." : ""));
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

        if (ResultsFolder.IsPartOfOne(path))
        {
            throw new InputException($"--out {path}: that would overwrite stored results. Give another name.");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.WriteAllText(path, text);
    }

    private int Run(ParseResult parsed)
    {
        var chosen = ChosenFormat(parsed);
        var time = ChosenTime(parsed, chosen);
        var charts = parsed.GetValue(figures);
        if (charts is not null && (string.IsNullOrWhiteSpace(charts) || File.Exists(charts)))
        {
            throw new InputException($"--figures \"{charts}\": not a folder's name. Give one such as figures.");
        }

        List<ResultsFolder> opened = [];
        try
        {
            var paths = parsed.GetRequiredValue(folders).Select(ShippedReference.FolderOf).SelectMany(CompetitionFolder.RankedIn);
            opened.AddRange(paths.Select(ResultsFolder.Open));
            return Render(Pool.Of(opened), parsed, chosen, time);
        }
        finally
        {
            opened.ForEach(folder => folder.Dispose());
        }
    }

    private int Render(ResultsFolder results, ParseResult parsed, ReportFormat chosen, TimeBudget? time)
    {
        if (results.Manifest.IsOptimisation && (time is not null || parsed.GetValue(scale) is not null))
        {
            throw new InputException(
                $"{results.Path}: holds an optimisation, which has a plan and no scores. Leave out --scale and the times.");
        }

        var view = new ReportView(
            parsed.GetValue(scale),
            Subset(parsed, problems, results.Manifest.Problems),
            Subset(parsed, optimisers, results.Manifest.Optimisers));
        if (view.IsSubset && view.Narrow(results.Manifest) is var shown && shown.Problems.Sum(shown.RunsOn) == 0)
        {
            throw new InputException(
                "None of those optimisers entered any of those problems. Name others, or leave one list out.");
        }

        var report = new Report(results, view);
        var text = report.Render(chosen, time);
        if (parsed.GetValue(output) is { } path)
        {
            Write(path, text);
        }
        else
        {
            Terminal.Data.Write(text);
        }

        if (parsed.GetValue(figures) is { } charts)
        {
            Terminal.Say($"Wrote {Wording.Count(report.SaveFigures(charts), "figure")} into {charts}.");
        }

        return ExitCode.Done;
    }

    private ReportFormat ChosenFormat(ParseResult parsed)
    {
        if (parsed.GetResult(format) is { Implicit: false })
        {
            return Formats.First(known => known.Name == parsed.GetValue(format)).Format;
        }

        // A name without an extension, such as that of a pipe, gets the default.
        var extension = Path.GetExtension(parsed.GetValue(output))?.ToLowerInvariant() switch
        {
            null or "" or ".log" or ".out" => ".txt",
            ".htm" => ".html",
            ".markdown" => ".md",
            var other => other,
        };
        return Array.Find(Formats, known => known.Extension == extension) is { Name: not null } found
            ? found.Format
            : throw new InputException(
                $"--out {parsed.GetValue(output)}: a report cannot be written as {extension}. Use one of "
                + $"{string.Join(", ", Formats.Select(known => known.Extension))}, or name a format with --format. "
                + "For charts as SVG, use --figures DIR.");
    }

    private TimeBudget? ChosenTime(ParseResult parsed, ReportFormat chosen) =>
        (parsed.GetValue(evaluationTime), parsed.GetValue(totalTime)) switch
        {
            (null, null) when parsed.GetValue(cores) == 0 => null,
            _ when chosen == ReportFormat.Csv => throw new InputException("CSV cannot hold advice. Use --format json."),
            ({ } each, { } total) => new(each, total, Math.Max(1, parsed.GetValue(cores))),
            _ => throw new InputException("Advice needs both times, as in --evaluation-time 1min --total-time 8h."),
        };
}
