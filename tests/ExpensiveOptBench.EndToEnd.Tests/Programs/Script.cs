namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>A user's Python script, with the package installed and <c>$EOB</c> set.</summary>
internal static class Script
{
    public static string Package { get; } = Path.Combine(Eob.Folder, "plugins/ExpensiveOptBench.Optimisers.External/python");

    public static Finished Run(Scratch scratch, string text, string? package = null)
    {
        Prerequisite.Require(File.Exists("/usr/bin/python3"), "the system's Python");
        var environment = new Dictionary<string, string> { ["PYTHONPATH"] = package ?? Package, ["EOB"] = Eob.Program };
        return new Started("/usr/bin/python3", [scratch.Write("script.py", text)], scratch.Folder, environment).Wait();
    }
}
