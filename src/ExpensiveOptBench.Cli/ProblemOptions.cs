using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Workbench.Probing;

namespace ExpensiveOptBench.Cli;

/// <summary>The options that configure a problem which is named by its id.</summary>
internal sealed class ProblemOptions
{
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

    public Option[] All => [set, instance, plugins];

    /// <summary>A study of that problem alone, without optimisers.</summary>
    public SourceNode StudyOf(string id, ParseResult parsed) =>
        ProblemProbe.StudyOf(id, parsed.GetValue(set) ?? [], parsed.GetValue(instance), parsed.GetValue(plugins) ?? []);

    /// <exception cref="InputException">One of them was given, although <paramref name="study"/> was too.</exception>
    public void RefuseBeside(string study, ParseResult parsed)
    {
        if (parsed.GetValue(set) is [_, ..] || parsed.GetValue(plugins) is [_, ..] || parsed.GetValue(instance) != 0)
        {
            throw new InputException(
                $"With {study}, options, instance and plug-ins come from the study file. Leave out --set, "
                    + "--instance and --plugins.");
        }
    }
}
