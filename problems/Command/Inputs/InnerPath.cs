namespace ExpensiveOptBench.Problems.Command;

/// <summary>Paths within a replication's folder, written with slashes, which mean the same on every system.</summary>
internal static class InnerPath
{
    /// <summary>As the file system compares them.</summary>
    public static StringComparer Comparer { get; } =
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    /// <summary>The plain form of a relative path; null if it could lead out of the folder, or names nothing.</summary>
    public static string? Of(string written)
    {
        // Windows drops dots and spaces at the end of a name, and a colon starts a drive or a stream.
        var steps = written.Split('/', '\\').Where(step => step is not ("" or ".")).ToList();
        var staysInside = written is not ['/' or '\\', ..] && !written.AsSpan().ContainsAny(':', '\0')
            && steps.TrueForAll(step => step.Trim('.', ' ') != "");
        return staysInside && steps.Count > 0 ? string.Join('/', steps) : null;
    }

    /// <summary>Where a file goes: to its place relative to the study, or to the top if it lies elsewhere.</summary>
    public static string For(string fullPath, string studyFolder) =>
        Of(Path.GetRelativePath(studyFolder, fullPath)) ?? Path.GetFileName(fullPath);

    /// <summary>Whether a path is another, or lies below it.</summary>
    public static bool IsWithin(string path, string outer) =>
        path.Length >= outer.Length && Comparer.Equals(path[..outer.Length], outer) && path[outer.Length..] is "" or ['/', ..];
}
