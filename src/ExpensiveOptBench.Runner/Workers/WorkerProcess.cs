using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.IO.Pipes;
using System.Text;

namespace ExpensiveOptBench.Runner.Workers;

/// <summary>The runner's handle on one worker process: another copy of this program.</summary>
internal sealed class WorkerProcess : IDisposable
{
    private const int OutputKept = 1500;

    // A pipe's far end is inheritable until it is closed here, and must reach only its own worker.
    private static readonly Lock Starting = new();

    private readonly Process process;
    private readonly CancellationTokenRegistration cancelled;
    private readonly StringBuilder output = new();
    private readonly Task reading;
    private readonly Task ended;
    private string? fatalLine;
    private string? log;

    public WorkerProcess(int? memoryMb, CancellationToken cancellation)
    {
        lock (Starting)
        {
            var down = new AnonymousPipeServerStream(PipeDirection.Out, HandleInheritability.Inheritable);
            var up = new AnonymousPipeServerStream(PipeDirection.In, HandleInheritability.Inheritable);
            process = Start(
                StartInfo([StudyWorker.Argument, down.GetClientHandleAsString(), up.GetClientHandleAsString()], memoryMb));
            down.DisposeLocalCopyOfClientHandle();
            up.DisposeLocalCopyOfClientHandle();
            Channel = new WorkerChannel(up, down);
        }

        process.StandardInput.Close();
        reading = Task.WhenAll(Keep(process.StandardOutput, isLogged: false), Keep(process.StandardError, isLogged: true));

        // A child that outlives the worker would hold the channel open, and hide the worker's death.
        ended = process
            .WaitForExitAsync(CancellationToken.None)
            .ContinueWith(_ => ProcessFamily.End(process), TaskScheduler.Default);
        cancelled = cancellation.Register(() => ProcessFamily.End(process));
    }

    public WorkerChannel Channel { get; }

    /// <summary>Forgets earlier output, and names the log for what the runtime prints, such as a crash's stack trace.</summary>
    public void Begin(string jobLog)
    {
        lock (output)
        {
            output.Clear();
            log = jobLog;
        }
    }

    /// <summary>Once the channel has closed: whether something outside ended the process, and its end in words.</summary>
    public (bool Killed, string Cause) PostMortem()
    {
        AwaitEnd();
        AwakeClock.Wait(TimeSpan.FromSeconds(1), reading.Wait);
        var code = process.ExitCode;
        lock (output)
        {
            var tail = output.ToString().Trim() is { Length: > 0 } text ? $" Its last output: {text}" : "";
            return (
                IsThatOfAKill(code),
                fatalLine is null
                    ? $"The worker process ended with exit code {code}.{tail}"
                    : $"The worker process crashed: {fatalLine}");
        }
    }

    /// <summary>Lets an idle worker dispose of its problems, then ends it and all that it started.</summary>
    public void Dispose()
    {
        Channel.Send(new());
        AwaitEnd();
        cancelled.Dispose();
        Channel.Dispose();
        process.Dispose();
    }

    // On Windows the killer chooses the code: 1 for taskkill, -1 for .NET and so for PowerShell, and 0 for a job that closes.
    private static bool IsThatOfAKill(int code) =>
        OperatingSystem.IsWindows() ? code is 1 or -1 or 0 : code is 128 + 9 or 128 + 15;

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new IOException(
                $"{start.FileName} cannot be started as a worker ({new Win32Exception(error.NativeErrorCode).Message}). "
                    + "`eob run`, `eob verify` and `eob merge` need none with --in-process.",
                error);
        }
    }

    private static ProcessStartInfo StartInfo(IEnumerable<string> arguments, int? memoryMb)
    {
        var start = new ProcessStartInfo(ThisProgram.Command[0], ThisProgram.Command.Skip(1).Concat(arguments))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        if (memoryMb is { } limit)
        {
            // The collector then works within the limit, so that garbage alone never breaks it. The runtime needs the rest.
            start.Environment["DOTNET_GCHeapHardLimit"] = ((long)Math.Max(limit / 2, limit - 100) << 20).ToString(
                "X",
                CultureInfo.InvariantCulture);
        }

        return start;
    }

    private void AwaitEnd()
    {
        if (!AwakeClock.Wait(TimeSpan.FromSeconds(5), ended.Wait))
        {
            ProcessFamily.End(process);
            ended.Wait();
        }
    }

    private async Task Keep(StreamReader stream, bool isLogged)
    {
        var buffer = new char[4096];
        while (await stream.ReadAsync(buffer).ConfigureAwait(false) is > 0 and var count)
        {
            lock (output)
            {
                if (isLogged && log is not null)
                {
                    LogFile.Append(log, new string(buffer, 0, count));
                }

                output.Append(buffer, 0, count);
                fatalLine ??= FatalLine(output.ToString());
                output.Remove(0, Math.Max(0, output.Length - OutputKept));
            }
        }
    }

    // The runtime prints the cause first, and a stack trace after it that would push it out of the tail.
    private static string? FatalLine(string text) =>
        text.Contains("Stack overflow", StringComparison.Ordinal) ? "stack overflow."
        : text.IndexOf("Unhandled exception. ", StringComparison.Ordinal) is >= 0 and var start
        && text.IndexOf('\n', start) is > 0 and var end
            ? text[start..end].Trim()
        : null;
}
