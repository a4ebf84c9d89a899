namespace ExpensiveOptBench.Testing;

/// <summary>Things that a machine may lack. A test skips without them, except in CI, where it fails.</summary>
internal static class Prerequisite
{
    public static void Require(bool present, string what)
    {
        if (present)
        {
            return;
        }

        Assert.False(Environment.GetEnvironmentVariable("CI") == "true", $"CI must provide {what}.");
        Assert.Skip($"Needs {what}.");
    }

    public static string Program(string name)
    {
        var found = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Append("/usr/sbin")
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Require(found is not null, $"the program {name}");
        return found!;
    }

    /// <summary>A data file that may not be redistributed, and so lies beside the checkout.</summary>
    public static string OutsideData(string relative)
    {
        var path = Repository.PathTo(Path.Combine("..", "shared", "data", relative));
        Require(File.Exists(path), $"{relative}, which is not distributed with the project");
        return path;
    }
}
