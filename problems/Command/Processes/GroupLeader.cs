using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.IO.Pipes;
using System.Runtime.InteropServices;
using ExpensiveOptBench.Results.Locking;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>
/// A Linux process that leads a process group of its own, which .NET cannot ask for. The terminal then stops that group alone
/// when it prompts. It stays in our session: Linux schedules each session on its own, and a new one would ignore <c>nice</c>.
/// </summary>
internal sealed class GroupLeader : IStartedProcess
{
    private static readonly ConcurrentDictionary<int, GroupLeader> Running = [];

    // Ctrl-C reaches the terminal's foreground group alone, so it is passed on. The registration lasts while it is referred to.
    private static readonly PosixSignalRegistration? Interruption = OperatingSystem.IsLinux()
        ? PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => Running.Keys.ToList().ForEach(Interrupt))
        : null;

    private readonly ManualResetEventSlim ended = new(initialState: false, spinCount: 0);
    private readonly AnonymousPipeServerStream lifeline = new(PipeDirection.Out);
    private volatile bool wantsTerminal;

    /// <exception cref="Win32Exception">It could not be started.</exception>
    public GroupLeader(ProcessStartInfo start)
    {
        AnonymousPipeServerStream[] pipes = [new(PipeDirection.Out), new(PipeDirection.In), new(PipeDirection.In)];
        (Input, Output, Errors) = (pipes[0], pipes[1], pipes[2]);
        try
        {
            Id = Libc.SpawnInOwnGroup(start, [.. pipes.Select(pipe => (int)pipe.ClientSafePipeHandle.DangerousGetHandle())]);
        }
        catch (Win32Exception)
        {
            Array.ForEach(pipes, pipe => pipe.Dispose());
            Dispose();
            throw;
        }
        finally
        {
            Array.ForEach(pipes, pipe => pipe.DisposeLocalCopyOfClientHandle());
        }

        // However this process ends, the kernel closes one end before the other, and that one's owner gets the signal.
        Libc.KillWhenOtherEndCloses(lifeline.SafePipeHandle, Id);
        Libc.KillWhenOtherEndCloses(lifeline.ClientSafePipeHandle, Id);
        Running[Id] = this;
        new Thread(Collect) { IsBackground = true }.Start();
    }

    /// <summary>
    /// The C library needs a call that came with glibc 2.29. As process 1, or where SIGCHLD is ignored, .NET or the kernel
    /// would collect the exit code first.
    /// </summary>
    public static bool IsAvailable { get; } =
        Interruption is not null && Environment.ProcessId != 1 && Libc.CanSpawnInFolder && !IgnoresChildren();

    public int Id { get; }

    public Stream Input { get; }

    public Stream Output { get; }

    public Stream Errors { get; }

    public int ExitCode { get; private set; } = -1;

    public bool WantsTerminal => wantsTerminal;

    public bool WaitForExit(TimeSpan time) => ended.Wait(time);

    public void Kill() => Libc.Signal(ended.IsSet ? [] : [Id], Libc.SigKill);

    /// <summary>Also ends what is left of the group.</summary>
    public void Dispose()
    {
        lifeline.DisposeLocalCopyOfClientHandle();
        lifeline.Dispose();
    }

    private static void Interrupt(int group) => Libc.Signal([-group], Libc.SigInt);

    private static bool IgnoresChildren() =>
        ProcessStat.Of(Environment.ProcessId)?.Read("status").Split("SigIgn:\t") is not [_, var mask]
        || (ulong.Parse(mask[..16], NumberStyles.HexNumber, CultureInfo.InvariantCulture) >> (Libc.SigChild - 1) & 1) == 1;

    // The status is laid out as in wait(2): the low byte is 0x7f for a stop, 0 for an exit, and otherwise the fatal signal.
    private void Collect()
    {
        while (Libc.WaitForChange(Id) is { } status)
        {
            var (signal, code) = (status & 0x7f, status >> 8 & 0xff);
            if (signal != 0x7f)
            {
                ExitCode = signal == 0 ? code : 128 + signal;
                break;
            }

            wantsTerminal |= Libc.IsTerminalStop(code);
        }

        Running.TryRemove(new(Id, this));
        ended.Set();
    }
}
