using ExpensiveOptBench.Workbench.Interop;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class ExportCommand : Command
{
    private const string Ioh = "iohprofiler";
    private const string Json = "json";

    private readonly Argument<string> folder = CommonOptions.Results();
    private readonly Option<string> format = CommonOptions.Format(Ioh, "expobench", Json);
    private readonly Option<string> output = FolderOptions.Output("A new folder for the files.");
    private readonly Option<string> studyFolder = FolderOptions.StudyFolder();
    private readonly Option<bool> assessed = new("--assessed")
    {
        Description = "For IOHprofiler: write the assessed recommendations in place of the noisy evaluations.",
    };

    public ExportCommand()
        : base("export", "Write stored results as IOHprofiler's or EXPObench's files, or as JSON.")
    {
        Add(folder);
        Array.ForEach<Option>([format, output, assessed, studyFolder], Add);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        using var results = ResultsFolder.Open(parsed.GetRequiredValue(folder));
        var target = parsed.GetRequiredValue(output);
        if (parsed.GetValue(format) == Ioh)
        {
            Terminal.Warn(IohExport.Write(results, target, parsed.GetValue(assessed), parsed.GetValue(studyFolder)));
        }
        else if (parsed.GetValue(format) == Json)
        {
            JsonExport.Write(parsed.GetRequiredValue(folder), target);
        }
        else if (parsed.GetValue(assessed))
        {
            throw new InputException($"EXPObench's files hold evaluations only. Leave out --assessed, or use --format {Ioh}.");
        }
        else
        {
            ExpoBenchExport.Write(results, target);
        }

        Terminal.Warn(results.IsComplete ? [] : ["the study is unfinished, so only the runs that have ended were exported."]);
        Terminal.Say($"The files are in {target}.");
        return ExitCode.Done;
    }
}
