using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Runner.Tests;

/// <summary>The rules of Windows, on empty files, so that they are tested on every platform.</summary>
public sealed class ProgramSearchTests : IDisposable
{
    private const string Stub = "WindowsApps/python3.exe WindowsApps/python.exe";
    private const string FromStore = "WindowsApps/PythonSoftwareFoundation.Python.3.12_qbz5n2kfra8p0/python3.exe";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("python3", $"{Stub} second/python.exe", "second/python.exe")]
    [InlineData("python", $"{Stub} second/python.exe second/python3.exe", "second/python.exe")]
    [InlineData("/usr/bin/python3", "second/python.exe", "second/python.exe")]
    [InlineData("python3", "first/python.exe second/python3.exe", "first/python.exe")]
    [InlineData("python3", "first/py.exe second/python.exe", "second/python.exe")]
    [InlineData("python3", $"{Stub} second/py.exe", "second/py.exe")]
    [InlineData("python3", $"{Stub} {FromStore} second/py.exe", FromStore)]
    [InlineData("./sim", "study/sim study/sim.cmd", "study/sim.cmd")]
    [InlineData(@"bin\sim", "study/bin/sim.exe study/bin/sim.bat", "study/bin/sim.exe")]
    public void A_name_finds_the_program_that_its_author_meant(string name, string files, string expected) =>
        Assert.Equal(Path.GetFullPath(scratch.PathTo(expected)), Among(files).Find(name));

    [Theory]
    [InlineData("python3", Stub, "Install Python")]
    [InlineData("./sim.py", "study/sim.py", "put its interpreter first")]
    [InlineData("./sim", "first/sim.exe", "was not found")]
    public void A_program_that_cannot_start_is_refused_with_the_way_out(string name, string files, string advice) =>
        Assert.Contains(advice, Assert.Throws<InputException>(() => Among(files).Find(name)).Message);

    [Theory]
    [InlineData("./sim", true)]
    [InlineData("sim", false)]
    public void Only_a_program_that_lies_with_the_study_counts_as_its_input(string name, bool expected)
    {
        var search = Among("study/sim.cmd first/sim.exe");

        Assert.Equal(expected, search.LiesWithStudy(name, search.Find(name)));
    }

    private ProgramSearch Among(string files)
    {
        Array.ForEach(files.Split(' '), file => scratch.Write(file, ""));
        string[] searchPath = [scratch.PathTo("first"), scratch.PathTo("WindowsApps"), scratch.PathTo("second")];
        return new(scratch.PathTo("study"), searchPath, isWindows: true);
    }
}
