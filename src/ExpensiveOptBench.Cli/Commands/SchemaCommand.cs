using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Workbench.Authoring;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class SchemaCommand : Command
{
    private readonly Option<string[]> plugins = CommonOptions.Plugins();

    public SchemaCommand()
        : base("schema", "Print the JSON Schema of study files, for completion in editors.")
    {
        Add(plugins);
        SetAction(parsed =>
        {
            var catalogue = PluginCatalogue.With(parsed.GetValue(plugins) ?? []);
            Terminal.Data.Write(StudySchema.Of(catalogue));
            Terminal.Warn(catalogue.Warnings);
            return ExitCode.Done;
        });
    }
}
