using System.Diagnostics;

namespace ExpensiveOptBench.EndToEnd.Tests;

internal static class Processes
{
    /// <summary>
    /// A time limit for a test in which something must also get done before the limit, such as starting a program. That takes
    /// a fraction of a second, so only what stalls on purpose reaches the limit, however busy the machine is.
    /// </summary>
    public const int StallSeconds = 20;

    public static void RequireLinux() => Prerequisite.Require(OperatingSystem.IsLinux(), "Linux");

    /// <summary>Waits for something that must happen. The limit only keeps a broken build from hanging the suite.</summary>
    public static void Await(Func<bool> condition, string what)
    {
        var waited = Stopwatch.StartNew();
        while (!condition())
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(3), $"Still waiting for {what}.");
            Thread.Sleep(2);
        }
    }

    /// <summary>A process that has ended but has not been collected counts as gone.</summary>
    public static bool IsGone(string id)
    {
        try
        {
            return File.ReadAllText($"/proc/{id}/stat").Contains(") Z ");
        }
        catch (IOException)
        {
            return true;
        }
    }

    public static void Signal(Process process, string signal) =>
        new Started("/bin/sh", ["-c", $"kill -{signal} {process.Id}"], ".").Wait().Expect(0);
}
