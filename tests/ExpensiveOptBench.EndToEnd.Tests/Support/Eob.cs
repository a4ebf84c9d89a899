using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>Starts the built <c>eob</c> as a user would.</summary>
internal static class Eob
{
    /// <summary>Debug or Release, as the tests were built.</summary>
    public static string Configuration { get; } = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;

    public static string Folder { get; } = OutputOf("src/ExpensiveOptBench.Cli");

    public static string Program { get; } =
        Path.Combine(Folder, "ExpensiveOptBench.Cli" + (OperatingSystem.IsWindows() ? ".exe" : ""));

    /// <summary>The folder of the misbehaving plug-ins, as a JSON string.</summary>
    public static string Misbehaving { get; } = JsonSerializer.Serialize(OutputOf("tests/Misbehaving"));

    public static string OutputOf(string project) => Repository.PathTo($"{project}/bin/{Configuration}/net10.0");

    public static Finished Run(Scratch scratch, params string[] arguments) => Start(scratch, arguments).Wait();

    public static Started Start(Scratch scratch, params string[] arguments) => new(Program, arguments, scratch.Folder);

    /// <summary>Writes <c>bench.json</c> and runs it into a folder of the scratch.</summary>
    public static Finished RunStudy(Scratch scratch, string study, string folder = "out", params string[] more) =>
        Run(scratch, ["run", scratch.Write("bench.json", study), "--out", folder, .. more]);
}

/// <summary>A program that is running, with its output being collected.</summary>
internal sealed class Started
{
    private readonly Task<string> output;
    private readonly Task<string> errors;

    public Started(
        string program,
        IEnumerable<string> arguments,
        string folder,
        IReadOnlyDictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        Process = Process.Start(start)!;
        (output, errors) = (Collect(Process.StandardOutput), Collect(Process.StandardError));
    }

    public Process Process { get; }

    /// <summary>The limit only keeps a broken build from hanging the suite.</summary>
    public Finished Wait(int minutes = 8)
    {
        using (Process)
        {
            if (!Process.WaitForExit(TimeSpan.FromMinutes(minutes)))
            {
                Process.Kill(entireProcessTree: true);
                Assert.Fail($"{Process.StartInfo.FileName} did not end.\n{errors.Result}");
            }

            return new(Process.ExitCode, output.Result, errors.Result);
        }
    }

    // Lines end in "\n" on every platform, as they do in the tests' expected values.
    private static Task<string> Collect(StreamReader stream) =>
        Task.Factory.StartNew(() => stream.ReadToEnd().Replace(Environment.NewLine, "\n"), TaskCreationOptions.LongRunning);
}

internal sealed record Finished(int Code, string Output, string Errors)
{
    public JsonElement Json => JsonElement.Parse(Output);

    /// <summary>Asserts the exit code, showing the output if it is another.</summary>
    public Finished Expect(int code)
    {
        Assert.True(Code == code, $"Exit code {Code}, not {code}.\n{Errors}\n{Output}");
        return this;
    }
}
