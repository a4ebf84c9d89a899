using ExpensiveOptBench.Workbench.Interop;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class ImportCommand : Command
{
    private readonly Argument<string[]> logs = new("log")
    {
        Description = "EXPObench's files of iterations, or folders that hold them.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> output = FolderOptions.Output("A new results folder.");

    public ImportCommand()
        : base("import", "Make a results folder, marked as not assessed, from EXPObench logs.")
    {
        Add(logs);
        Add(output);
        SetAction(parsed =>
        {
            Terminal.Warn(ExpoBenchImport.Write(parsed.GetRequiredValue(logs), parsed.GetRequiredValue(output)));
            using var results = ResultsFolder.Open(parsed.GetRequiredValue(output));
            Conclusion.Show(results);
            return ExitCode.Done;
        });
    }
}
