using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class TraceCommand : Command
{
    private readonly Argument<string> folder = CommonOptions.Results();
    private readonly Option<string> problem = new("--problem") { Description = "Only this problem's runs.", HelpName = "label" };
    private readonly Option<string> optimiser = new("--optimiser")
    {
        Description = "Only this optimiser's runs.",
        HelpName = "label",
    };
    private readonly Option<int> repeat = new("--repeat")
    {
        Description = "The repeat, counted from 0.",
        HelpName = "n",
        DefaultValueFactory = _ => 0,
    };
    private readonly Option<string> format = CommonOptions.Format("table", "json");

    public TraceCommand()
        : base("trace", "Print the tables of iterations that some optimisers keep.")
    {
        Add(folder);
        Array.ForEach<Option>([problem, optimiser, repeat, format], Add);
        SetAction(Run);
    }

    private static void PrintTable(RunTrace table)
    {
        var (run, steps, columns) = (table.Run, table.Steps, table.Columns.ToList());
        static string Show(IterationRow? cell) => cell?.Text ?? Terminal.Number(cell?.Number, 6);
        Terminal.Print($"{run.Optimiser} on {run.Problem}, repeat {run.Repeat}");
        Terminal.PrintColumns(
            steps
                .Select(step =>
                    columns
                        .Select(name => Show(step.FirstOrDefault(cell => cell.Name == name)))
                        .Prepend(Terminal.Number(step.First().Spent)))
                .Prepend(columns.Prepend("spent")));
        Terminal.Print("");
    }

    private int Run(ParseResult parsed)
    {
        using var results = ResultsFolder.Open(parsed.GetRequiredValue(folder));
        var runs = results
            .Runs()
            .Where(run => run.Repeat == parsed.GetValue(repeat))
            .Where(run =>
                (parsed.GetValue(problem) ?? run.Problem) == run.Problem
                && (parsed.GetValue(optimiser) ?? run.Optimiser) == run.Optimiser)
            .ToList();
        var traces = RunTrace.AllOf(results, runs);
        if (traces.Count == 0)
        {
            throw new InputException(
                $"{results.Path}: "
                    + (
                        runs.Count == 0
                            ? "no run has that problem, optimiser and repeat. `eob report` shows the labels."
                            : "none of these runs kept a table of iterations. Their evaluations are in evaluations.parquet."));
        }

        if (parsed.GetValue(format) == "json")
        {
            Terminal.PrintJson(
                traces.Select(trace => new
                {
                    trace.Run.Problem,
                    trace.Run.Optimiser,
                    trace.Run.Repeat,
                    Iterations = trace.Steps.Select(step => new
                    {
                        step.First().Spent,
                        Values = step.DistinctBy(cell => cell.Name)
                            .ToDictionary(cell => cell.Name, cell => (object?)cell.Text ?? cell.Number),
                    }),
                }));
        }
        else
        {
            traces.ForEach(PrintTable);
        }

        return ExitCode.Done;
    }
}
