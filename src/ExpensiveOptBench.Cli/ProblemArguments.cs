using ExpensiveOptBench.Workbench.Probing;

namespace ExpensiveOptBench.Cli;

/// <summary>The ways to name and configure one problem on a command line.</summary>
internal sealed class ProblemArguments
{
    private readonly Argument<string> problem = new("problem") { Description = "The problem's id, or with --study its label." };
    private readonly ProblemOptions options = new();
    private readonly Option<string> study = new("--study")
    {
        Description = "Take the problem and its options from this study file.",
        HelpName = "file",
    };

    public ProblemArguments(Command command)
    {
        command.Add(problem);
        Array.ForEach<Option>([.. options.All, study], command.Add);
    }

    public ProblemProbe Open(ParseResult parsed)
    {
        var name = parsed.GetRequiredValue(problem);
        if (parsed.GetValue(study) is not { } path)
        {
            return ProblemProbe.InStudy(options.StudyOf(name, parsed), "", name);
        }

        options.RefuseBeside("--study", parsed);
        return ProblemProbe.InStudy(path, name);
    }
}
