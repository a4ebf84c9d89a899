using System.ComponentModel;
using System.Diagnostics;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>One start of a program, from its input to its end.</summary>
internal sealed class ProgramRun
{
    private const int LongestResultLine = 1 << 20;

    // Ending a whole job from outside may reach the program a moment before it reaches us. Waiting keeps that from being
    // stored as the program's own failure.
    private static readonly TimeSpan WaitForSignal = TimeSpan.FromMilliseconds(300);

    private OutputTail? output;
    private OutputTail? errors;

    /// <summary>Why the program gave no result; null if it ended well.</summary>
    public string? Failure { get; private set; }

    /// <summary>The end of its standard output.</summary>
    public string Output => output?.Text ?? "";

    public static ProgramRun Of(IReadOnlyList<string> command, string folder, byte[] input, TimeSpan? limit)
    {
        var run = new ProgramRun();
        try
        {
            using var process = Process.Start(ProgramStart.Of(command, folder))!;
            run.Attend(process, input, limit);
        }
        catch (Win32Exception error)
        {
            run.Failure = $"The program could not be started: {error.Message}";
        }

        return run;
    }

    /// <summary>The ends of both streams, for a message.</summary>
    public string Tails() => output?.Quote("Its last output") + errors?.Quote("Its last error output");

    private static void Feed(Stream input, byte[] bytes)
    {
        try
        {
            using (input)
            {
                input.Write(bytes);
            }
        }
        catch (IOException)
        {
            // The program need not read its input.
        }
    }

    private void Attend(Process process, byte[] input, TimeSpan? limit)
    {
        (output, errors) = (
            new(process.StandardOutput.BaseStream, LongestResultLine),
            new(process.StandardError.BaseStream, 4096));
        var stream = process.StandardInput.BaseStream;
        new Thread(() => Feed(stream, input)) { IsBackground = true }.Start();
        if (!AwakeClock.Wait(limit, process.WaitForExit))
        {
            process.Kill(entireProcessTree: true);
            Failure = FormattableString.Invariant(
                $"The program ran out of time after {limit!.Value.TotalSeconds} s (limits.evaluationSeconds).");
        }
        else if (process.ExitCode != 0)
        {
            Thread.Sleep(process.ExitCode is 128 + 2 or 128 + 9 or 128 + 15 ? WaitForSignal : TimeSpan.Zero);
            Failure = $"The program ended with exit code {process.ExitCode}.";
        }

        output.AwaitEnd();
        errors.AwaitEnd();
    }
}
