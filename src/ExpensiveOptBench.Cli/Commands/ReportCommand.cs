using ExpensiveOptBench.Reports;

namespace ExpensiveOptBench.Cli;

internal sealed class ReportCommand : Command
{
    private readonly Argument<string> folder = CommonOptions.Results();
    private readonly Option<string> format = CommonOptions.Format("table", "json", "csv", "md");
    private readonly Option<string> output = new("--out") { Description = "Write to this file instead of standard output.", HelpName = "file" };

    public ReportCommand()
        : base("report", "Score stored results.")
    {
        Add(folder);
        Array.ForEach<Option>([format, output], Add);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        using var results = ResultsFolder.Open(parsed.GetRequiredValue(folder));
        var name = parsed.GetRequiredValue(format);
        var text = Report.Of(results).Render(name == "md" ? ReportFormat.Markdown : Enum.Parse<ReportFormat>(name, ignoreCase: true));
        if (parsed.GetValue(output) is { } path)
        {
            AtomicFile.Write(path, text);
        }
        else
        {
            Terminal.Data.Write(text);
        }

        return ExitCode.Done;
    }
}
