using ExpensiveOptBench.Workbench.Probing;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class SolveCommand : Command
{
    private readonly ProblemArguments problem;
    private readonly Option<string> format = CommonOptions.Format("table", "json");

    public SolveCommand()
        : base("solve", "Show the best point under a problem's own cheap model, and how to simulate it.")
    {
        problem = new(this);
        Add(format);
        SetAction(Run);
    }

    private static void PrintTable(Solution solution, string eval)
    {
        var rows = Enumerable.Range(0, solution.Table.Count > 0 ? solution.Table.Min(column => column.Values.Count) : 0);
        Terminal.PrintColumns(rows
            .Select(row => solution.Table.Select(column => Terminal.Number(column.Values[row])))
            .Prepend(solution.Table.Select(column => column.Name)));
        Terminal.Print("");
        Terminal.Print($"Objective at fidelity {solution.Fidelity}: {Terminal.Number(solution.Objective)}");
        if (solution.RelaxedObjective is { } relaxed)
        {
            Terminal.Print($"Continuous optimum: {Terminal.Number(relaxed)}");
        }

        Terminal.Print("To simulate it (add --fidelity for a cheaper model):");
        Terminal.Print($"  {eval}");
    }

    private int Run(ParseResult parsed)
    {
        using var probe = problem.Open(parsed);
        var solution = probe.Setup.Problem is ISolvable solvable
            ? solvable.Solve()
            : throw new InputException($"\"{probe.Setup.Entry.Label}\" has no solver of its own. Optimise it with `eob run`.");
        var point = PointSummary.ByName(probe.Setup.Entry, solution.Point);
        var eval = EvalLine(parsed, point);
        if (parsed.GetValue(format) == "json")
        {
            var table = solution.Table.ToDictionary(column => column.Name, column => column.Values);
            Terminal.PrintJson(new { point, solution.Fidelity, solution.Objective, solution.RelaxedObjective, table, eval });
        }
        else
        {
            PrintTable(solution, eval);
        }

        return ExitCode.Done;
    }

    // The problem is named and configured in the very words that the user gave.
    private string EvalLine(ParseResult parsed, Dictionary<string, object> point)
    {
        var given = parsed.Tokens.Skip(1).Select(token => token.Value).ToList();
        var at = string.Join(',', point.Select(value => FormattableString.Invariant($"{value.Key}={value.Value}")));
        var kept = given.Where((word, i) => word != format.Name && given.ElementAtOrDefault(i - 1) != format.Name);
        return Shell.Eob(["eval", .. kept, "--at", at]);
    }
}
