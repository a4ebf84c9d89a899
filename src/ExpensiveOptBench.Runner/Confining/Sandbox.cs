using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Runner.Confining;

/// <summary>Wraps a command so that it runs under bubblewrap. docs/sandbox.md says what that stops.</summary>
internal sealed class Sandbox(Sight sight, Allowance allowance)
{
    public const string EntryPlace = "/entry", ToolPlace = "/eob", Scratch = "/tmp";

    private const string Nobody = "65534", View = "/view";
    private const int MostOpenFiles = 256;

    // Bubblewrap passes on every descriptor that it inherits, and takes its filter only from one. $0 is the filter.
    private const string Prelude = """
        for open in /proc/self/fd/*; do n=${open##*/}; if ((n > 2)); then exec {n}>&-; fi; done
        echo 1000 > /proc/self/oom_score_adj
        exec 3< <(printf "$0")
        exec "$@"
        """;

    public Sight Sight => sight;

    public Allowance Allowance => allowance;

    /// <summary>How many namespaces of process ids lie between eob and the entry.</summary>
    public static int Depth => Environment.IsPrivilegedProcess ? 2 : 1;

    /// <summary>Starts an empty sandbox, to see whether this machine has one.</summary>
    /// <exception cref="InputException">It has none.</exception>
    public void Require()
    {
        var command = Around(["true"], [], []);
        try
        {
            using var probe = Process.Start(new ProcessStartInfo(command[0], command.Skip(1)) { RedirectStandardError = true })!;
            var complaint = probe.StandardError.ReadToEnd().ReplaceLineEndings(" ").Trim();
            probe.WaitForExit();
            if (probe.ExitCode != 0)
            {
                throw Lacking($"it does not start here ({complaint}). It needs bubblewrap 0.8 or later, and user namespaces, "
                    + "which containers and some systems switch off. Allow them");
            }
        }
        catch (Win32Exception error)
        {
            throw Lacking($"it does not start here ({error.Message}). Use another machine");
        }
    }

    /// <param name="command">As it is typed inside.</param>
    /// <param name="own">What this entry alone sees.</param>
    /// <param name="settings">Variables for its environment, each as <c>NAME=value</c>.</param>
    /// <exception cref="InputException">This machine has no sandbox.</exception>
    public List<string> Around(IEnumerable<string> command, IReadOnlyList<Mount> own, IEnumerable<string> settings)
    {
        if (!OperatingSystem.IsLinux() || !CallFilter.KnowsThisProcessor)
        {
            throw Lacking("there is one only on Linux, for x64 and arm64. Use such a machine");
        }

        var bwrap = Installed("bwrap", "bubblewrap");
        var filter = string.Concat(CallFilter.Program().Select(one => $@"\x{one:x2}"));
        string[] scratch = ["--size", Bytes(allowance.DiskMb), "--perms", "1777", "--tmpfs", Scratch];
        string[] view = Environment.IsPrivilegedProcess
            ? [.. AsNobody(bwrap, own), "--ro-bind", View, "/", .. scratch, .. FromScratch(own)]
            : [.. scratch, .. sight.Options("", own)];
        return
        [
            Installed("env", "coreutils"), "-i", Installed("bash", "bash"), "--norc", "-c", Prelude, filter, bwrap, .. view,
            "--unshare-all", "--unshare-user", "--disable-userns", "--die-with-parent", "--new-session", "--seccomp", "3",
            "--hostname", "sandbox", .. Devices(),

            // Through a writable /proc, an entry could take over the first process, whose end is the end of all the others.
            "--proc", "/proc", "--remount-ro", "/proc", "--remount-ro", "/",
            "--chdir", own.Any(mount => mount.Place == EntryPlace) ? EntryPlace : Scratch, "--clearenv",
            .. Settings().Concat(settings).SelectMany(setting => setting.Split('=', 2).Prepend("--setenv")),
            "--", Installed("prlimit", "util-linux"), .. Limits(), "--", .. command,
        ];
    }

    private static InputException Lacking(string causeAndCure) => new(
        $"Entries need a sandbox, and {causeAndCure}, or run them unconfined if you trust them: put \"sandbox\": \"off\" in the "
        + "study, or give `eob verify` the option --sandbox off.");

    // Some of these are started again inside, where only the system's folders can be seen. Bubblewrap may come from anywhere.
    private static string Installed(string program, string package)
    {
        try
        {
            return (program == "bwrap" ? ProgramSearch.From("/usr/bin") : new("/usr/bin", ["/usr/bin", "/bin"], false))
                .Find(program);
        }
        catch (InputException)
        {
            throw Lacking($"the program {program} was not found. Install the package {package}");
        }
    }

    private static string Bytes(long megabytes) => (megabytes << 20).ToString(CultureInfo.InvariantCulture);

    // Bubblewrap's own /dev would be writable without bound, and would offer terminals.
    private static IEnumerable<string> Devices() =>
    [
        "--tmpfs", "/dev",
        .. "null zero full random urandom".Split(' ').SelectMany(name => new[] { "--dev-bind", $"/dev/{name}", $"/dev/{name}" }),
        .. "stdin stdout stderr".Split(' ').SelectMany((name, n) => new[] { "--symlink", $"/proc/self/fd/{n}", $"/dev/{name}" }),
        "--symlink", "/proc/self/fd", "/dev/fd", "--symlink", Scratch, "/dev/shm", "--remount-ro", "/dev",
    ];

    // The scratch space has just covered any runtime that lies below /tmp.
    private IEnumerable<string> FromScratch(IReadOnlyList<Mount> own) =>
        sight.Runtimes.Concat(own.Select(mount => mount.Place)).Where(place => FolderHash.Holds(Scratch, place))
            .SelectMany(place => new[] { "--ro-bind", View + place, place });

    // The kernel does not limit root's processes, so root only gathers the view, and an ordinary user builds the sandbox from it.
    // That user may mount a /proc only where a whole one can be seen already.
    private IEnumerable<string> AsNobody(string bwrap, IReadOnlyList<Mount> own) =>
    [
        "--unshare-pid", "--die-with-parent", "--cap-drop", "ALL", "--cap-add", "CAP_SETUID", "--cap-add", "CAP_SETGID",
        .. sight.Options(View, own), .. new[] { "/dev", "/proc", Scratch }.SelectMany(place => new[] { "--dir", View + place }),
        .. "/bin /lib /lib64 /usr /etc".Split(' ').SelectMany(place => new[] { "--symlink", View[1..] + place, place }),
        "--dir", Scratch, "--dev", "/dev", "--proc", "/proc", "--bind", "/proc", "/whole-proc", "--ro-bind", bwrap, "/bwrap",
        "--", Installed("setpriv", "util-linux"), "--reuid", Nobody, "--regid", Nobody, "--clear-groups", "--inh-caps", "-all",
        "/bwrap",
    ];

    // The watch keeps the limit on memory. That on data only stops a process that would outrun it, and leaves room for the
    // stacks and heaps that runtimes set aside but never touch.
    private IEnumerable<string> Limits() =>
    [
        FormattableString.Invariant($"--nproc={allowance.Processes + 1}"), $"--data={Bytes(2L * allowance.MemoryMb + 1024)}",
        $"--nofile={MostOpenFiles}", "--core=0",
    ];

    private IEnumerable<string> Settings() =>
    [
        $"PATH={string.Join(':', sight.SearchPath.Append(EntryPlace))}", $"HOME={Scratch}", $"TMPDIR={Scratch}", "LANG=C.UTF-8",
        "USER=nobody", "PYTHONUNBUFFERED=1", "PYTHONHASHSEED=0", "PYTHONDONTWRITEBYTECODE=1", "OMP_NUM_THREADS=1",

        // .NET would map its code twice through memfd_create, and would size its heap by the machine's memory.
        "DOTNET_EnableWriteXorExecute=0", "DOTNET_EnableDiagnostics=0",
        $"DOTNET_GCHeapHardLimit={(long)Math.Max(allowance.MemoryMb / 2, allowance.MemoryMb - 100) << 20:X}",
    ];
}
