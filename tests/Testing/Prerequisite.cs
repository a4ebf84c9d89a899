namespace ExpensiveOptBench.Testing;

/// <summary>Things that a machine may lack. A test skips without them, except in CI, where it fails.</summary>
/// <remarks>The quick suite needs only the SDK, so a test that asks for any of them must be marked as long.</remarks>
internal static class Prerequisite
{
    public static void Require(bool present, string what)
    {
        RequireLongMark(what);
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

    /// <summary>
    /// A data file that may not be redistributed, and so lies beside the checkout. CI cannot install it, so the test skips
    /// there too. <c>.ci/tally</c> knows these skips by their wording.
    /// </summary>
    public static string OutsideData(string relative)
    {
        var path = Repository.PathTo(Path.Combine("..", "shared", "data", relative));
        RequireLongMark(relative);
        Assert.SkipUnless(File.Exists(path), $"Needs {relative}, which is not distributed with the project.");
        return path;
    }

    private static void RequireLongMark(string what) =>
        Assert.False(LongAttribute.IsMissingFromCurrentTest, $"This test needs {what}. Mark it or its class [Long].");
}
