using System.Text.Json;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.Runner.Hosting;

/// <summary>The process in which an entry's DLL is loaded. It is the program's side of docs/protocol.md.</summary>
internal sealed class EntryHost(Configured plugin, PluginCatalogue catalogue)
{
    private const int Protocol = 1;

    private static readonly JsonSerializerOptions Json = new() { PropertyNamingPolicy = JsonNamingPolicy.CamelCase };

    private readonly List<TraceValue[]> traces = [];
    private SearchTask task = null!;
    private IOptimiser optimiser = null!;

    /// <summary>Serves one run from the entry's folder, and ends the process, whatever threads the entry has left.</summary>
    public static void Serve(string library, string id, string options)
    {
        using var input = new StreamReader(Console.OpenStandardInput());
        using var output = Console.OpenStandardOutput();
        Console.SetIn(TextReader.Null);
        Console.SetOut(Console.Error);
        try
        {
            var host = Load(Path.GetFullPath(library), id, options);
            while (input.ReadLine() is { } line)
            {
                output.Write([.. JsonSerializer.SerializeToUtf8Bytes(host.Answer(JsonElement.Parse(line)), Json), (byte)'\n']);
            }

            Failures.DisposeQuietly(host.optimiser);
        }
        catch (Exception error)
        {
            // Only the end of the output is stored with the run, so the cause comes after the stack.
            Console.Error.WriteLine(error is InputException ? error.Message : $"{error}\n{Failures.Describe(error)}");
            Environment.Exit(1);
        }

        Environment.Exit(0);
    }

    private static EntryHost Load(string library, string id, string options)
    {
        var (catalogue, diagnostics) = (new PluginCatalogue(), new Diagnostics(EntryStatement.FileName));
        catalogue.Add(library);
        var plugin = Configured.Bind(
            catalogue.Find(PluginKind.Optimiser, id),
            SourceNode.Of(SourceNode.Parse(options).Value),
            new(catalogue, Environment.CurrentDirectory, diagnostics));
        diagnostics.ThrowIfAny();
        return new(plugin!, catalogue);
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;

    private static IEnumerable<double?>? Numbers(Point? point) => point?.Select(Finite);

    private static IEnumerable<object?>? Describe(IReadOnlyList<Request?>? batch) => batch?.Select(request => request is null
        ? null
        : new
        {
            Point = Numbers(request.Point),
            Fidelity = request.Fidelity?.Name,
            request.Replications,
            request.FirstReplication,
        });

    private static OrderedDictionary<string, object?> Describe(TraceValue[] row) =>
        new(row.DistinctBy(cell => cell.Name ?? "")
            .Select(cell => KeyValuePair.Create(cell.Name ?? "", cell.Text ?? (object?)Finite(cell.Number))));

    private Dictionary<string, object?> Answer(JsonElement call)
    {
        Dictionary<string, object?> reply = new() { ["eobReply"] = call.GetProperty("id") };
        switch (call.GetProperty("type").GetString())
        {
            case "start":
                Start(call);
                reply["protocol"] = Protocol;
                reply["asksAhead"] =
                    call.TryGetProperty("parallel", out _) && optimiser is IParallelOptimiser { AsksAhead: true };
                break;
            case "ask":
                reply["requests"] = Describe(optimiser.Ask());
                break;
            case "askAhead":
                reply["requests"] = Describe(((IParallelOptimiser)optimiser).AskAhead(CallReader.Pending(call, task)));
                break;
            case "tell":
                optimiser.Tell(CallReader.Observations(call, "observations", task));
                break;
            case "recommend":
                reply["point"] = Numbers(optimiser.Recommend());
                break;
            case "classify":
                reply["region"] = ((IThresholdOptimiser)optimiser).Classify();
                break;
        }

        if (traces.Count > 0)
        {
            reply["trace"] = traces.ConvertAll(Describe);
            reply["coordinates"] = traces.ConvertAll(row => row.Where(cell => cell.IsCoordinate).Select(cell => cell.Name));
            traces.Clear();
        }

        return reply;
    }

    private void Start(JsonElement call)
    {
        var context = CallReader.Context(call) with
        {
            Folder = Environment.CurrentDirectory,
            Optimisers = catalogue,
            Trace = row => traces.Add([.. row]),
        };
        task = context.Task;

        // After a restart, less may be left than the optimiser would accept. It is then cut short, as any can be.
        optimiser = context.History.Count == 0 && plugin.WhyNot(task) is { } reason
            ? throw new InputException($"The optimiser declines this problem: {reason}.")
            : plugin.CreateOptimiser(context);
    }
}
