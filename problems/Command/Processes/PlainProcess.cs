using System.ComponentModel;
using System.Diagnostics;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>A process as .NET starts it: in our own process group.</summary>
internal sealed class PlainProcess(ProcessStartInfo start) : IStartedProcess
{
    private readonly Process process = Process.Start(start)!;

    public int Id => process.Id;

    public nint Handle => process.Handle;

    public Stream Input => process.StandardInput.BaseStream;

    public Stream Output => process.StandardOutput.BaseStream;

    public Stream Errors => process.StandardError.BaseStream;

    public int ExitCode => process.ExitCode;

    public bool WantsTerminal => false;

    public bool WaitForExit(TimeSpan time) => process.WaitForExit(time);

    public void Kill()
    {
        try
        {
            process.Kill(entireProcessTree: !process.HasExited);
        }
        catch (Exception error) when (error is Win32Exception or AggregateException or InvalidOperationException)
        {
            // It has just ended, or is another user's.
        }
    }

    public void Dispose() => process.Dispose();
}
