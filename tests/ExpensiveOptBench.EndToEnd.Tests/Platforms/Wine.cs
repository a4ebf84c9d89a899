[assembly: AssemblyFixture(typeof(ExpensiveOptBench.EndToEnd.Tests.Wine))]

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>Stands in for Windows. It has a prefix and a server of its own, which are made on first use.</summary>
public sealed class Wine : IDisposable
{
    private readonly Scratch prefix = new();
    private readonly Lazy<Finished> booted;

    // The server outlasts the pauses between tests, but not a test run that was killed. Wine's services would hold our pipes
    // open, and without the overrides it would offer to download Mono and Gecko.
    public Wine() => booted = new(() =>
        Shell(prefix.Folder, "exec >/dev/null 2>&1; wineserver -p600; WINEDLLOVERRIDES='mscoree=;mshtml=' wineboot -i")
            .Wait().Expect(0));

    public void Dispose()
    {
        if (booted.IsValueCreated)
        {
            Shell(prefix.Folder, "wineserver -k; wineserver -w").Wait();
        }

        // The prefix links to the user's folders and to the root, and links are removed without being followed.
        prefix.Dispose();
    }

    internal static void Require() => Prerequisite.Program("wine");

    /// <summary>Starts a Windows program with no console.</summary>
    internal Started Start(Scratch scratch, params string[] command) => StartScript(scratch, "exec wine \"$@\"", command);

    /// <summary>Starts a shell script in which <c>wine</c> is this one.</summary>
    internal Started StartScript(Scratch scratch, string script, params string[] arguments)
    {
        Require();
        _ = booted.Value;
        return Shell(scratch.Folder, script, arguments);
    }

    private Started Shell(string folder, string script, params string[] arguments) => new(
        "/bin/sh",
        ["-c", $"exec </dev/null; {script}", "sh", .. arguments],
        folder,
        new Dictionary<string, string>
        {
            ["WINEPREFIX"] = prefix.Folder,
            ["WINEDEBUG"] = "-all",
            ["DISPLAY"] = "",
            ["LC_ALL"] = "C.UTF-8",

            // The runtime's double mapping of code crashes Wine 8.
            ["DOTNET_EnableWriteXorExecute"] = "0",
        });
}
