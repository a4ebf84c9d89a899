using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using ExpensiveOptBench.Problems.Command;

namespace ExpensiveOptBench.Optimisers.External;

/// <summary>A running program. Each of its streams has a thread, so that it can never block the caller.</summary>
internal sealed class ChildProgram : IDisposable
{
    private const int BytesKept = 4096;

    private static readonly TimeSpan TimeToLeave = TimeSpan.FromSeconds(2);

    private readonly BlockingCollection<byte[]> input = [];
    private readonly ProgramFamily family;
    private readonly OutputTail output;
    private readonly OutputTail errors;
    private bool isKilled;

    /// <param name="command">The program and its arguments.</param>
    /// <param name="folder">Where it starts.</param>
    /// <param name="environment">Variables that it gets besides ours.</param>
    /// <param name="listener">Sees its standard output in pieces, and an empty one at the end.</param>
    /// <param name="admits">Is told the size of each piece of either stream, and says whether it is to be passed on.</param>
    public ChildProgram(
        IReadOnlyList<string> command,
        string folder,
        IReadOnlyDictionary<string, string>? environment,
        Action<ReadOnlySpan<byte>> listener,
        Func<int, bool> admits)
    {
        try
        {
            family = ProgramFamily.Start(StartInfo(command, folder, environment));
        }
        catch (Win32Exception error)
        {
            throw new ProgramFaultException($"could not be started: {error.Message}");
        }

        Action<ReadOnlySpan<byte>> Admitted(Action<ReadOnlySpan<byte>> take) => chunk =>
        {
            if (admits(chunk.Length))
            {
                take(chunk);
            }
        };
        output = new(family.Head.Output, BytesKept, Admitted(listener));
        errors = new(family.Head.Errors, BytesKept, Admitted(new Echo().Write));
        var stream = family.Head.Input;
        new Thread(() => Feed(stream)) { IsBackground = true }.Start();
    }

    /// <summary>Holds the Python package.</summary>
    public static string PythonFolder => Path.Combine(Path.GetDirectoryName(typeof(ChildProgram).Assembly.Location)!, "python");

    public int Id => family.Head.Id;

    /// <summary>How many messages wait for it to read.</summary>
    public int Unread => input.Count;

    /// <exception cref="ProgramFaultException">It waits for an answer on the terminal.</exception>
    public bool HasEnded => family.Prompt() is { } prompt ? throw new ProgramFaultException(prompt) : HasExited;

    public bool HasExited => family.Head.WaitForExit(TimeSpan.Zero);

    /// <summary>The ends of both streams, for a message.</summary>
    /// <param name="wholeStack">Whether there must be room for the stack that a program prints as it dies.</param>
    /// <param name="trim">Cuts its standard output to what matters.</param>
    public string LastOutput(bool wholeStack, Func<string, string> trim) =>
        OutputTail.Quote("Its last output", trim(output.Text))
        + errors.Quote("Its last error output", wholeStack ? BytesKept : OutputTail.Shown);

    public void Write(byte[] bytes) => input.Add(bytes);

    /// <summary>Once it has ended: reads what is left of its output, and returns its exit code.</summary>
    public int Collect()
    {
        output.AwaitEnd();
        errors.AwaitEnd();
        return family.ExitCode();
    }

    /// <summary>Sends it SIGTERM where there are signals, and waits a moment for what it then prints.</summary>
    public void AskToEnd()
    {
        if (!OperatingSystem.IsWindows() && !HasExited)
        {
            Libc.Signal([family.Head.Id], Libc.SigTerm);
            errors.AwaitEnd();
        }
    }

    /// <summary>Ends it at once, with all that it has started.</summary>
    public void Kill()
    {
        if (!isKilled)
        {
            isKilled = true;
            family.End();
        }
    }

    /// <summary>Closes its input, which asks it to end, and then kills what is left of it.</summary>
    public void Dispose()
    {
        input.CompleteAdding();
        if (!isKilled)
        {
            AwakeClock.Wait(TimeToLeave, family.Head.WaitForExit);
            Kill();
        }

        output.AwaitEnd(family.HasSpared);
        errors.AwaitEnd(family.HasSpared);
    }

    private static ProcessStartInfo StartInfo(
        IReadOnlyList<string> command, string folder, IReadOnlyDictionary<string, string>? environment)
    {
        var start = ProgramStart.Of(command, folder, environment);
        start.Environment.TryGetValue("PYTHONPATH", out var own);
        start.Environment["PYTHONPATH"] = string.IsNullOrEmpty(own) ? PythonFolder : own + Path.PathSeparator + PythonFolder;

        // Output shows at once, sets keep their order when a run is replayed, and a worker takes no more than its one core.
        start.Environment.TryAdd("PYTHONUNBUFFERED", "1");
        start.Environment.TryAdd("PYTHONHASHSEED", "0");
        start.Environment.TryAdd("OMP_NUM_THREADS", "1");
        return start;
    }

    private void Feed(Stream stream)
    {
        try
        {
            using (stream)
            {
                foreach (var bytes in input.GetConsumingEnumerable())
                {
                    stream.Write(bytes);
                }
            }
        }
        catch (IOException)
        {
            // It has ended, which the wait for its answer reports.
        }
    }
}
