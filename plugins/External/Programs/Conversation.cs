using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.RegularExpressions;
using ExpensiveOptBench.Problems.Command;

namespace ExpensiveOptBench.Optimisers.External;

/// <summary>JSON lines to and from a program, which is started when it is first needed.</summary>
/// <param name="command">The program and its arguments.</param>
/// <param name="folder">Where it starts.</param>
/// <param name="marker">Tells the program's messages from its stray output.</param>
/// <param name="json">The protocol's spelling.</param>
internal sealed class Conversation(IReadOnlyList<string> command, string folder, Regex marker, JsonSerializerOptions json)
    : IDisposable
{
    private const int MostUnread = 1000;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(20);

    private readonly BlockingCollection<JsonElement?> messages = new(MostUnread);
    private Patience patience = Patience.Endless;
    private double began;
    private bool broken;
    private ChildProgram? program;
    private EntryGuard? guard;
    private JsonElement? received;
    private JsonElement? accepted;

    /// <summary>The time taken by all exchanges so far.</summary>
    public TimeSpan Spent { get; private set; }

    /// <summary>Variables that the program gets besides ours.</summary>
    public IReadOnlyDictionary<string, string>? Environment { get; init; }

    /// <summary>Whether a program that stalls is asked to end before it is killed, so that it can say where it was.</summary>
    public bool AsksLastWords { get; init; }

    /// <summary>The stranger's entry that the program is, if it is one.</summary>
    public EntryProgram? Entry { get; init; }

    public bool HasEnded => program is { HasExited: true };

    private ChildProgram Program => program ??= Start();

    /// <summary>Does some sending and receiving under one time limit.</summary>
    /// <exception cref="InputException">The program died, stalled or broke the protocol. Its output is quoted.</exception>
    public T Exchange<T>(Patience limit, Func<T> work)
    {
        (patience, began) = (RunOutput.IsForeground ? Patience.Endless : limit, AwakeClock.Seconds);
        try
        {
            return work();
        }
        catch (ProgramFaultException fault)
        {
            broken = true;
            throw new InputException(fault.Message + program?.LastOutput(AsksLastWords, SinceLastAnswer), fault);
        }
        finally
        {
            Spent += TimeSpan.FromSeconds(AwakeClock.Seconds - began);
        }
    }

    public void Send<T>(T message) => SendLine(JsonSerializer.SerializeToUtf8Bytes(message, json));

    public void SendLine(ReadOnlySpan<byte> line)
    {
        accepted = received;
        guard?.NoteCall(Program.Unread, hasAnswersWaiting: messages.Count > 0);
        Program.Write([.. line, (byte)'\n']);
    }

    /// <summary>The next message that <paramref name="wanted"/> accepts.</summary>
    /// <param name="awaited">What messages call it, as in <c>its answer to "ask"</c>.</param>
    /// <param name="wanted">False for a message that is to be passed over.</param>
    public T Receive<T>(string awaited, Func<JsonElement, bool> wanted)
    {
        JsonElement message;
        do
        {
            message = Next(awaited) ?? throw new ProgramFaultException($"wrote a line that is not valid JSON as {awaited}.");
        }
        while (!wanted(message));

        try
        {
            received = message;
            return message.Deserialize<T>(json)!;
        }
        catch (JsonException error)
        {
            throw new ProgramFaultException($"put an unknown key, a wrong value or too few keys at {error.Path} in {awaited}.");
        }
    }

    public void Dispose()
    {
        if (broken)
        {
            program?.Kill();
        }

        program?.Dispose();
        program = null;
        guard?.Dispose();
    }

    private ChildProgram Start()
    {
        var scanner = new MessageScanner(marker, message => messages.TryAdd(message));
        guard = Entry is null ? null : new();
        var started = new ChildProgram(command, folder, Environment, scanner.Feed, bytes => guard?.Admits(bytes) ?? true);
        guard?.Watch = Entry!.Watch(started.Id, guard.Report);
        return started;
    }

    // Up to the last answer that the talk went on from, a program's output would only bury what went wrong since.
    private string SinceLastAnswer(string output) =>
        accepted?.GetRawText() is { } answer && answer[^Math.Min(answer.Length, OutputTail.Shown)..] is var end
        && output.LastIndexOf(end, StringComparison.Ordinal) is >= 0 and var start
            ? output[(start + end.Length)..]
            : output;

    private JsonElement? Next(string awaited)
    {
        while (AwakeClock.Seconds - began < patience.Seconds)
        {
            guard?.Enforce();
            if (messages.TryTake(out var message, Poll))
            {
                return message;
            }

            if (Program.HasEnded)
            {
                var code = Program.Collect();
                guard?.Enforce();
                return messages.TryTake(out message)
                    ? message
                    : throw new ProgramFaultException($"ended with exit code {code} before it gave {awaited}.");
            }
        }

        if (AsksLastWords)
        {
            Program.AskToEnd();
        }

        throw new ProgramFaultException($"did not give {awaited} within {patience.Limit}.");
    }
}
