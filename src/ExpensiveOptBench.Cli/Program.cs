using ExpensiveOptBench.Cli;
using ExpensiveOptBench.Cli.Commands;
using ExpensiveOptBench.Runner.Hosting;
using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Runner.Workers;

if (args is [StudyWorker.Argument, ..])
{
    StudyWorker.ServeIfAsked(args);
}

if (args is [HostProgram.Argument, var library, var id, var options])
{
    EntryHost.Serve(library, id, options);
}

Terminal.Claim();

// A RootCommand would call itself by the name of the assembly.
var root = new Command("eob", "ExpensiveOptBench: compare optimisers of expensive, noisy simulators under a fixed budget.")
{
    new RunCommand(),
    new OptimiseCommand(),
    new ReportCommand(),
    new ListCommand(),
    new EvalCommand(),
    new ServeCommand(),
    new SolveCommand(),
    new TraceCommand(),
    new AnchorsCommand(),
    new MergeCommand(),
    new NewCommand(),
    new SchemaCommand(),
    new SubmitCommand(),
    new VerifyCommand(),
    new CompetitionCommand(),
    new ExportCommand(),
    new ImportCommand(),
    new SurrogateCommand(),
    new CheckCommand(),
    new System.CommandLine.Help.HelpOption(),
    new VersionOption(),
};

// Labels and option values may begin with @, which must not be taken for a file of arguments.
var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
{
    var command = parsed.CommandResult.Command;
    var names = command.Parents.Where(parent => parent != root).Append(command).Select(one => one.Name).Prepend("eob").Distinct();
    var messages = parsed.Errors.Select(error =>
        error.SymbolResult is System.CommandLine.Parsing.OptionResult { Option.Name: var name } && !error.Message.Contains(name)
            ? $"{name}: {error.Message}"
            : error.Message);
    Terminal.Say(string.Join('\n', messages.Append($"`{string.Join(' ', names)} --help` shows how to call it.")));
    return ExitCode.BadInput;
}

if (parsed.GetValue(CommonOptions.Foreground))
{
    StudyWorker.UseForeground();
}

if (parsed.GetValue(CommonOptions.InProcess) || parsed.GetValue(CommonOptions.Foreground))
{
    WindowsFamily.EndWithThisProcess();
}
else
{
    // This is no worker, so the call only allows workers to be started.
    StudyWorker.ServeIfAsked(args);
}

try
{
    return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false, Output = Terminal.Data });
}
catch (Exception error) when (error is InputException or ResultsException)
{
    Terminal.Say(error.Message);
    return ExitCode.BadInput;
}
catch (Exception error) when (error is IOException or UnauthorizedAccessException)
{
    Terminal.Say(error.Message);
    return ExitCode.Failed;
}
