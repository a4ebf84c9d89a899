using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Workbench.Authoring;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class NewCommand : Command
{
    private readonly Argument<string> kind =
        new Argument<string>("kind") { Description = "What to write." }.AcceptOnlyFromAmong("problem", "optimiser");

    private readonly Argument<string> name =
        new("name") { Description = "The folder to create. Its name becomes the plug-in's id." };

    public NewCommand()
        : base("new", "Write a small plug-in project, with a study that runs it.")
    {
        Add(kind);
        Add(name);
        SetAction(parsed =>
            Write(Enum.Parse<PluginKind>(parsed.GetRequiredValue(kind), ignoreCase: true), parsed.GetRequiredValue(name)));
    }

    private static int Write(PluginKind kind, string folder)
    {
        var scaffold = new Scaffold(kind, folder, new PluginCatalogue());
        scaffold.Write();
        var word = folder.All(letter => char.IsLetterOrDigit(letter) || "-_./\\".Contains(letter)) ? folder : $"\"{folder}\"";
        Terminal.Say($"""
            Wrote the {Plugin.Noun(kind)} "{scaffold.Id}" to {Path.Combine(folder, scaffold.ClassName)}.cs. Next:
              dotnet build {word}
              eob check {word}
              eob run {word}
            """);
        return ExitCode.Done;
    }
}
