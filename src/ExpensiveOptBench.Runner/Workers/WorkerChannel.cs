using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Workers;

/// <summary>
/// One line between the runner and a worker process. With nothing set it means "ready", or from the runner "stop".
/// </summary>
internal sealed record WorkerMessage
{
    public WorkerSetup? Setup { get; init; }

    /// <summary>In place of a setup.</summary>
    public Rehearsal? Rehearsal { get; init; }

    /// <summary>The position of the entry that a rehearsal has come to.</summary>
    public int? Entry { get; init; }

    public Job? Job { get; init; }

    public double? Progress { get; init; }

    /// <summary>What a problem has to tell the user.</summary>
    public string? Warning { get; init; }

    public JobResult? Result { get; init; }

    /// <summary>With a result: the cause may lie with what earlier jobs left in the process.</summary>
    public bool MayBeInherited { get; init; }

    /// <summary>Why no job can go on.</summary>
    public string? Fatal { get; init; }
}

/// <summary>JSON lines over a pair of pipes, apart from standard output, where plug-ins may print what they like.</summary>
internal sealed class WorkerChannel(Stream input, Stream output) : IDisposable
{
    // The objective of a failed replication is NaN.
    private static readonly JsonSerializerOptions Json =
        new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    private readonly StreamReader reader = new(input, Encoding.UTF8);
    private readonly Lock sending = new();

    /// <summary>Null once the other side has gone.</summary>
    public WorkerMessage? Receive()
    {
        try
        {
            return reader.ReadLine() is { } line ? JsonSerializer.Deserialize<WorkerMessage>(line, Json) : null;
        }
        catch (Exception error) when (error is IOException or JsonException)
        {
            return null;
        }
    }

    /// <summary>Does nothing if the other side has gone, which <see cref="Receive"/> reveals.</summary>
    public void Send(WorkerMessage message)
    {
        byte[] line = [.. JsonSerializer.SerializeToUtf8Bytes(message, Json), (byte)'\n'];
        lock (sending)
        {
            try
            {
                output.Write(line);
            }
            catch (IOException)
            {
                return;
            }
        }
    }

    public void Dispose()
    {
        reader.Dispose();
        output.Dispose();
    }
}
