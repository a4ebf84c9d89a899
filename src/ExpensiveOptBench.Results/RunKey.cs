using System.Globalization;

namespace ExpensiveOptBench.Results;

/// <summary>The names that identify a run. Tables hold their runs in the ordinal order of <see cref="Id"/>.</summary>
internal sealed record RunKey(string Problem, string Optimiser, int Repeat)
{
    public string Id => string.Create(CultureInfo.InvariantCulture, $"{Escape(Problem)}/{Escape(Optimiser)}/{Repeat:D3}");

    private static string Escape(string label) => label.Replace("%", "%25").Replace("/", "%2F");
}

/// <summary>The values of the <c>status</c> columns.</summary>
internal static class Status
{
    public const string Ok = "ok";
    public const string Failed = "failed";
    public const string Timeout = "timeout";
}
