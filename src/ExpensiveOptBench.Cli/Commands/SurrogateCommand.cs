using ExpensiveOptBench.Workbench.Surrogates;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class SurrogateCommand : Command
{
    private readonly Argument<string> source = new("log")
    {
        Description = "A results folder, or a CSV file with one evaluation a row.",
    };
    private readonly Option<string> output = FolderOptions.Output("The model file to write.", "file");
    private readonly Option<string> problem = new("--problem")
    {
        Description = "A folder's problem, if it has several.",
        HelpName = "label",
    };
    private readonly Option<string> studyFolder = FolderOptions.StudyFolder();
    private readonly Option<string> objective = new("--objective")
    {
        Description = "CSV: the objective's column; by default \"objective\", or else the last.",
        HelpName = "column",
    };

    private readonly Option<string> variables = new("--variables")
    {
        Description = "CSV: the variables' columns; by default all others.",
        HelpName = "a,b,...",
    };

    private readonly Option<string> run = new("--run")
    {
        Description = "CSV: the column that tells runs apart.",
        HelpName = "column",
    };
    private readonly Option<bool> maximise = new("--maximise") { Description = "CSV: higher values are better." };
    private readonly Option<string> format = CommonOptions.Format("table", "json");

    public SurrogateCommand()
        : base("surrogate", "Learn a cheap problem, with its noise, from a results folder or a CSV log.")
    {
        Add(source);
        Array.ForEach<Option>([output, problem, studyFolder, objective, variables, run, maximise, format], Add);
        SetAction(Run);
    }

    private static void PrintTable(SurrogateFit fit)
    {
        var rows =
            from one in fit.Responses
            let quality = one.Quality
            let figures = new[] { quality.Rmse, quality.MedianError, quality.RankCorrelation, quality.NoiseSd }
            select (string[])[one.Name, $"{quality.HeldOut}", .. figures.Select(figure => Terminal.Number(figure, 3))];
        Terminal.PrintColumns(rows.Prepend(["", "held-out points", "rms error", "median error", "rank correlation", "noise sd"]));
    }

    private static void PrintJson(SurrogateFit fit, int points) => Terminal.PrintJson(new
    {
        Points = points,
        fit.HeldOutUnit,
        Trusted = fit.IsTrusted,
        Responses =
            from one in fit.Responses
            let quality = one.Quality
            select new { one.Name, quality.HeldOut, quality.Rmse, quality.MedianError, quality.RankCorrelation, quality.NoiseSd },
    });

    private int Run(ParseResult parsed)
    {
        var (path, target) = (parsed.GetRequiredValue(source), parsed.GetRequiredValue(output));
        if (Directory.Exists(target) || (File.Exists(target) && !SurrogateFit.IsModel(target)))
        {
            throw new InputException(
                $"{target}: exists and is not a surrogate, so it is left alone. Choose another file with --out.");
        }

        var log = Directory.Exists(path) ? ReadFolder(path, parsed) : ReadCsv(path, parsed);
        var fit = new SurrogateFit(log);
        fit.Save(target);
        if (parsed.GetValue(format) == "json")
        {
            PrintJson(fit, log.Points.Count);
        }
        else
        {
            PrintTable(fit);
        }

        Terminal.Warn(fit.Warnings);
        Terminal.Say($"Learnt from {log.Points.Count} points, holding out whole {fit.HeldOutUnit}. The model is in {target}.");
        return ExitCode.Done;
    }

    private TrainingLog ReadFolder(string path, ParseResult parsed)
    {
        Refuse(parsed, "a CSV log", objective, variables, run, maximise);
        using var results = ResultsFolder.Open(path);
        return ResultsLog.Read(results, parsed.GetValue(problem), parsed.GetValue(studyFolder));
    }

    private TrainingLog ReadCsv(string path, ParseResult parsed)
    {
        Refuse(parsed, "a results folder", problem, studyFolder);
        var (log, column) = new CsvLog(path)
        {
            Objective = parsed.GetValue(objective),
            Variables = parsed.GetValue(variables)?.Split(',', StringSplitOptions.TrimEntries) ?? [],
            Run = parsed.GetValue(run),
            Goal = parsed.GetValue(maximise) ? Goal.Maximise : Goal.Minimise,
        }.Read();
        Terminal.Say($"Learning {column} from {string.Join(", ", log.Info.Space.Variables.Select(variable => variable.Name))}.");
        return log;
    }

    private void Refuse(ParseResult parsed, string kind, params Option[] options)
    {
        if (Array.Find(options, option => parsed.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new InputException($"{given.Name} is for {kind}, which {parsed.GetValue(source)} is not. Leave it out.");
        }
    }
}
