using ExpensiveOptBench.Workbench.Probing;

namespace ExpensiveOptBench.Cli;

/// <summary>The ways to name and configure one problem on a command line.</summary>
internal sealed class ProblemArguments
{
    private readonly Argument<string> problem = new("problem") { Description = "The problem's id, or with --study its label." };
    private readonly Option<string[]> set = new("--set")
    {
        Description = "One of the problem's options. May be repeated.",
        HelpName = "k=v",
    };
    private readonly Option<ulong> instance = new("--instance")
    {
        Description = "Another instance than the standard one.",
        HelpName = "n",
    };
    private readonly Option<string[]> plugins = CommonOptions.Plugins();
    private readonly Option<string> study = new("--study")
    {
        Description = "Take the problem and its options from this study file.",
        HelpName = "file",
    };

    public ProblemArguments(Command command)
    {
        command.Add(problem);
        Array.ForEach<Option>([set, instance, plugins, study], command.Add);
    }

    public ProblemProbe Open(ParseResult parsed)
    {
        var (name, settings, paths) = (
            parsed.GetRequiredValue(problem),
            parsed.GetValue(set) ?? [],
            parsed.GetValue(plugins) ?? []);
        return parsed.GetValue(study) is not { } path ? ProblemProbe.Named(name, settings, parsed.GetValue(instance), paths)
            : settings.Length + paths.Length == 0 && parsed.GetValue(instance) == 0 ? ProblemProbe.InStudy(path, name)
            : throw new InputException(
                "With --study, options, instance and plug-ins come from the study file. Leave out --set, "
                    + "--instance and --plugins.");
    }
}
