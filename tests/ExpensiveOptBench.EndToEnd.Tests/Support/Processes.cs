using System.Diagnostics;

namespace ExpensiveOptBench.EndToEnd.Tests;

internal static class Processes
{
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
