using System.ComponentModel;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>One start of a program, from its input to the end of all that it started.</summary>
internal sealed class ProgramRun
{
    public const int LongestResultLine = 1 << 20;

    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(50);

    private readonly Echo echo = new(holdsFirstLine: true);
    private readonly bool answersInFiles;
    private OutputTail? output;
    private OutputTail? errors;

    private ProgramRun(bool answersInFiles) => this.answersInFiles = answersInFiles;

    /// <summary>Why the program gave no result; null if it ended well.</summary>
    public string? Failure { get; private set; }

    /// <summary>The end of its standard output.</summary>
    public string Output => output?.Text ?? "";

    /// <param name="command">The program and its arguments.</param>
    /// <param name="folder">Where it starts.</param>
    /// <param name="input">Its standard input.</param>
    /// <param name="limit">For the program, and for any child that may still write its result.</param>
    /// <param name="environment">Variables to add to ours.</param>
    /// <param name="outputKept">At least this many of the last bytes of its standard output are kept.</param>
    /// <param name="watch">Hears all that it prints.</param>
    /// <param name="answersInFiles">Whether files are read afterwards, so that all its children must have ended.</param>
    public static ProgramRun Of(
        IReadOnlyList<string> command,
        string folder,
        byte[] input,
        TimeSpan? limit,
        IReadOnlyDictionary<string, string>? environment = null,
        int outputKept = LongestResultLine,
        FailureWatch? watch = null,
        bool answersInFiles = false)
    {
        var run = new ProgramRun(answersInFiles);
        try
        {
            run.Attend(ProgramFamily.Start(ProgramStart.Of(command, folder, environment)), input, limit, outputKept, watch);
        }
        catch (Win32Exception error)
        {
            run.Failure = $"The program could not be started: {error.Message}";
        }

        return run;
    }

    /// <summary>The ends of both streams, for the message of a failure.</summary>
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

    private static string OutOfTime(TimeSpan? limit) => FormattableString.Invariant(
        $"The program ran out of time after {limit!.Value.TotalSeconds} s (limits.evaluationSeconds).");

    private void Attend(ProgramFamily family, byte[] input, TimeSpan? limit, int outputKept, FailureWatch? watch)
    {
        try
        {
            output = new(family.Head.Output, outputKept, echo.Write + watch?.NewListener(Answers.Printed));
            errors = new(family.Head.Errors, 4096, new Echo().Write + watch?.NewListener("the program's error output"));
            var stream = family.Head.Input;
            new Thread(() => Feed(stream, input)) { IsBackground = true }.Start();
            Failure = AwaitResult(family, output, errors, limit);
        }
        finally
        {
            family.End();
        }

        output.AwaitEnd(family.HasSpared);
        errors.AwaitEnd(family.HasSpared);
        if (Failure is not null)
        {
            echo.Release();
        }
    }

    private string? AwaitResult(ProgramFamily family, OutputTail output, OutputTail errors, TimeSpan? limit)
    {
        var (began, prompt) = (AwakeClock.Seconds, (string?)null);
        bool HasEnded(TimeSpan time) =>
            family.Head.WaitForExit(time < LookInterval ? time : LookInterval) || (prompt = family.Prompt()) is not null;

        if (!AwakeClock.Wait(limit, HasEnded) || prompt is not null)
        {
            return prompt is null ? OutOfTime(limit) : $"The program {prompt}";
        }

        if (family.ExitCode() is not 0 and var code)
        {
            return $"The program ended with exit code {code}.";
        }

        var held = new HeldOutput(family, output, errors, answersInFiles);
        return held.AwaitRelease(limit - TimeSpan.FromSeconds(AwakeClock.Seconds - began)) ? null
            : limit is null ? $"The program gave no result in {HeldOutput.IdleSeconds} idle seconds. {held}"
            : $"{OutOfTime(limit)} {held}";
    }
}
