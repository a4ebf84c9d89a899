using System.Diagnostics;
using System.Runtime.InteropServices;

namespace ExpensiveOptBench.Optimisers.Recursive;

/// <summary>Explains why OR-Tools' native library cannot be used, since each cause has another way out.</summary>
internal static class NativeFiles
{
    private const string Redistributable = "install the latest Microsoft Visual C++ Redistributable for x64";

    private static readonly string[] Platforms = ["linux-x64", "linux-arm64", "osx-x64", "osx-arm64", "win-x64"];

    /// <summary>Code built with Visual C++ 14.40 or later, as OR-Tools is, crashes on an older runtime's mutexes.</summary>
    public static string? WhyUnsafe()
    {
        var runtime = Path.Combine(Environment.SystemDirectory, "msvcp140.dll");
        return OperatingSystem.IsWindows() && File.Exists(runtime)
            && FileVersionInfo.GetVersionInfo(runtime) is { FileMajorPart: 14, FileMinorPart: < 40 }
            ? $"{runtime} is too old for OR-Tools; {Redistributable}"
            : null;
    }

    public static string WhyNotLoaded()
    {
        // A distribution's own build of .NET names the distribution, where the native files are filed under "linux".
        var system = OperatingSystem.IsWindows() ? "win"
            : OperatingSystem.IsMacOS() ? "osx"
            : RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal) ? "linux-musl"
            : "linux";
        var platform = $"{system}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}";
        var folder = Path.Combine(Path.GetDirectoryName(typeof(NativeFiles).Assembly.Location) ?? "", "runtimes", platform);
        return WhyNotLoaded(platform, arePresent: Directory.Exists(folder));
    }

    public static string WhyNotLoaded(string platform, bool arePresent) =>
        !Platforms.Contains(platform)
            ? $"OR-Tools has no native library for {platform}; use an eob for one of {string.Join(", ", Platforms)}"
        : !arePresent ? $"this build lacks the native library of OR-Tools for {platform}; build with -p:OrToolsPlatforms=all"
        : platform == "win-x64" ? $"the native library of OR-Tools cannot be loaded; {Redistributable}"
        : "the native library of OR-Tools cannot be loaded; it may be damaged, or need a newer C++ library than this system's";
}
