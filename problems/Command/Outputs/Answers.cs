namespace ExpensiveOptBench.Problems.Command;

/// <summary>Reads a replication's objective and outputs from what the program printed and wrote.</summary>
internal sealed class Answers
{
    public const string Printed = "the program's output";

    private const string Objective = "objective";

    private readonly List<Source> sources = [];
    private readonly IReadOnlyList<string> outputs;
    private readonly List<string> onLastLine;

    public Answers(CommandOptions options, IReadOnlyList<string> outputs, Placeholders placeholders)
    {
        (this.outputs, onLastLine) = (outputs, [.. outputs.Except(options.Read.Keys)]);
        FailIf = options.FailIf is null ? null : new(options.FailIf);
        foreach (var (name, option) in options.Read)
        {
            var file = option.File is null ? null : placeholders.Parse(option.File, _ => $"the \"file\" of \"{name}\"");
            sources.Add(new(name, file, option.ToReader()));
            if (name != Objective && !outputs.Contains(name))
            {
                var meant = Spelling.NearMiss(name, [Objective, .. outputs]);
                placeholders.Reject($"\"read\" names \"{name}\", which is neither \"{Objective}\" nor an output. "
                    + (meant is null ? "Add it to \"outputs\"." : $"Did you mean \"{meant}\"?"));
            }
        }

        if (options.Read.ContainsKey(Objective) && onLastLine is [var missing, ..])
        {
            placeholders.Reject($"\"read\" does not say where the output \"{missing}\" is. Add it there.");
        }
    }

    public UserPattern? FailIf { get; }

    public bool AreInFiles => sources.Exists(source => source.File is not null);

    /// <summary>The files to read whose names have no placeholders.</summary>
    public IReadOnlyList<string> FixedFiles =>
        [.. sources.Where(source => source.File?.IsLiteral == true).Select(source => InnerPath.Of(source.File!.End)!)];

    /// <summary>How many of the last bytes of standard output are needed.</summary>
    public int OutputKept => sources.Exists(source => source.File is null) ? 32 << 20 : ProgramRun.LongestResultLine;

    /// <summary>
    /// Clears the folder of the files to read, so that none is an old one. A filled-in template must stay, since the program may
    /// add its result to it, so the numbers that it already gives are returned by name.
    /// </summary>
    public Dictionary<string, double> Prepare(string folder, Call call, Func<string, bool> isTemplated)
    {
        Dictionary<string, double> prefilled = [];
        foreach (var source in sources.Where(source => source.File is not null))
        {
            var name = source.FileFor(call);
            var path = Path.Combine(folder, name);
            try
            {
                if (isTemplated(name))
                {
                    prefilled[source.Name] = source.Read(OutputFile.Read(folder, name), name);
                }
                else if (File.Exists(path))
                {
                    File.Delete(path);
                }
            }
            catch (InputException)
            {
                // The template holds no answer, as it should not.
            }
        }

        return prefilled;
    }

    public Outcome Read(string output, string folder, Call call, FailureWatch watch, Dictionary<string, double> prefilled)
    {
        try
        {
            watch.CheckStreams();
            output = PrintedNumber.Plain(output);
            var texts = sources.Where(source => source.File is not null).Select(source => source.FileFor(call)).Distinct()
                .ToDictionary(name => name, name => OutputFile.Read(folder, name));
            texts.ToList().ForEach(file => watch.Check(file.Value, file.Key));

            var values = sources.ToDictionary(source => source.Name, source => source.File is null
                ? source.Read(WholeLines(output), Printed)
                : source.Read(texts[source.FileFor(call)], source.FileFor(call)));
            var stale = sources.Find(source => prefilled.TryGetValue(source.Name, out var old) && old == values[source.Name]);
            return stale is not null
                ? Outcome.Failure(
                    $"{stale.FileFor(call)} gives the same \"{stale.Name}\" as its template did before the program ran. Take "
                    + "that value out of the template, or have the program write another file.")
                : WithLastLine(values, output);
        }
        catch (InputException error)
        {
            return Outcome.Failure(error.Message);
        }
    }

    // Output whose start was dropped begins with an ellipsis, in the middle of a line.
    private static string WholeLines(string output) =>
        output.StartsWith('\u2026') ? output[(output.IndexOf('\n') + 1)..] : output;

    private Outcome WithLastLine(Dictionary<string, double> values, string output)
    {
        if (!values.TryGetValue(Objective, out var objective))
        {
            var line = ResultLine.Read(output, onLastLine);
            if (line.Error is not null || values.Count == 0)
            {
                return line;
            }

            objective = line.Objective;
            onLastLine.Zip(line.Outputs).ToList().ForEach(pair => values[pair.First] = pair.Second);
        }

        return new(objective, [.. outputs.Select(name => values[name])]);
    }

    private sealed record Source(string Name, Template? File, Func<string, string, double> Read)
    {
        public string FileFor(Call call) => InnerPath.Of(File!.Fill(call))
            ?? throw new InputException($"\"{File.Fill(call)}\" is not in the replication's folder, so it cannot be read.");
    }
}
