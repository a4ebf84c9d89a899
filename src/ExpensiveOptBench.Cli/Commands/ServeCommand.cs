using ExpensiveOptBench.Workbench.Serving;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class ServeCommand : Command
{
    private readonly ProblemArguments problem;

    public ServeCommand()
        : base("serve", "Simulate one problem for another program, which calls it in JSON lines. Python has eob.Problem for it.")
    {
        problem = new(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        using var probe = problem.Open(parsed);
        if (!Console.IsInputRedirected)
        {
            Terminal.Say("""Waiting for calls, one to a line. Try {"type": "describe"}, and leave with {"type": "end"}.""");
        }

        using var calls = new StreamReader(Console.OpenStandardInput());
        new ProblemServer(probe).Serve(calls, Terminal.Data);
        return ExitCode.Done;
    }
}
