namespace ExpensiveOptBench.Optimisers.External;

/// <summary>The protocol's turns: the opening, numbered calls, and the chores that a program may ask for first.</summary>
internal sealed class Caller(OptimiserContext context, Conversation program, double? replySeconds) : IDisposable
{
    private const int Version = 1;
    private const int LargestSample = 100_000;

    // An entry must not be able to fill the worker's memory, or the organiser's disk.
    private const int MostSampledNumbers = 4_000_000, MostTraceBytes = 16 << 20, BytesPerCell = 32;

    private long traced;
    private long lastId;
    private bool asksAhead;

    /// <param name="call">What to send.</param>
    /// <param name="random">The stream from which samples are drawn meanwhile.</param>
    /// <param name="read">Checks the answer and takes from it what is wanted.</param>
    public T Call<T>(Call call, RandomStream random, Func<Reply, T> read) => Exchange(() => read(Answer(call, random)));

    /// <summary>Whether the program has offered, in its answer to "start", to be asked while results are pending.</summary>
    public bool AsksAhead() => Exchange(() => asksAhead);

    public void Dispose() => program.Dispose();

    private T Exchange<T>(Func<T> talk) =>
        program.Exchange(Patience.ForOptimiser(replySeconds, context.TimeLimit, program.Spent), () =>
        {
            if (lastId == 0)
            {
                Start();
            }

            return talk();
        });

    private void Start()
    {
        var seed = context.Random.Fork("seed").NextInt(int.MaxValue);
        var start = new Call("start")
        {
            Protocol = Version,
            Seed = seed,
            Task = Wire.Describe(context.Task),
            Parallel = context.Parallel > 1 ? context.Parallel : null,
            History = context.History.Count > 0 ? context.History.Select(Wire.Describe) : null,
            Host = program.Entry is { IsHosted: true } ? Wire.DescribeForHost(context) : null,
        };
        var reply = Answer(start, context.Random);
        asksAhead = reply.AsksAhead;
        Numbered.RequireProtocol(reply.Protocol, Version, start.Type);
    }

    private Reply Answer(Call call, RandomStream random)
    {
        var awaited = $"its answer to \"{call.Type}\"";
        while (true)
        {
            program.Send(call with { Id = ++lastId });
            var reply = Numbered.Receive<Reply>(program, lastId, awaited);
            reply.TraceRows().ForEach(Trace);
            if (reply.Chore is null)
            {
                return reply;
            }

            call = new("points") { Points = [.. DoChore(reply, random)] };
        }
    }

    private void Trace(TraceValue[] row)
    {
        traced += BytesPerCell + row.Sum(cell => (long)BytesPerCell + cell.Name.Length + (cell.Text?.Length ?? 0));
        context.Trace(program.Entry is null || traced <= MostTraceBytes
            ? row
            : throw new ProgramFaultException($"traced more than {MostTraceBytes >> 20} MB in one run. Trace less."));
    }

    private IEnumerable<IReadOnlyList<double>> DoChore(Reply reply, RandomStream random)
    {
        var space = context.Space;
        var most = program.Entry is null ? LargestSample : Math.Min(LargestSample, MostSampledNumbers / space.Dimension);
        return reply.Chore switch
        {
            "sample" when reply.Count >= 0 && reply.Count <= most =>
                Enumerable.Range(0, reply.Count).Select(_ => space.Sample(random)),
            "sample" => throw new ProgramFaultException($"asked for {reply.Count} samples. The limit is {most}."),
            "repair" => reply.ToVectors(space).Select(x => space.Repair(x)),
            "fromUnit" => reply.ToVectors(space).Select(unit => space.FromUnit(unit)),
            "toUnit" => reply.ToVectors(space).Select(x => space.ToUnit(space.Repair(x))),
            _ => throw new ProgramFaultException(
                $"asked for the chore \"{reply.Chore}\". There are sample, repair, fromUnit and toUnit."),
        };
    }
}
