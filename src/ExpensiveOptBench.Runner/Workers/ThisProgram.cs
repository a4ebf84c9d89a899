using System.Reflection;

namespace ExpensiveOptBench.Runner.Workers;

/// <summary>
/// How to start another copy of the running program, whether it has a launcher of its own or runs as <c>dotnet app.dll</c>.
/// </summary>
internal static class ThisProgram
{
    public static IReadOnlyList<string> Command { get; } =
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, Assembly.GetEntryAssembly()!.Location]
            : [Environment.ProcessPath!];
}
