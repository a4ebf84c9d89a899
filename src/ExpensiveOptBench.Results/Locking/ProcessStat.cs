using System.Globalization;
using System.Text;

namespace ExpensiveOptBench.Results.Locking;

/// <summary>What Linux's <c>/proc</c> says of one process. Fields have the numbers of proc_pid_stat(5).</summary>
internal sealed class ProcessStat
{
    private readonly string[] fields;

    // The second field is a name that may hold spaces and brackets.
    private ProcessStat(int id, string text)
    {
        var end = text.LastIndexOf(')');
        (Id, Name, fields) = (id, text[(text.IndexOf('(') + 1)..end], text[(end + 2)..].TrimEnd().Split(' '));
    }

    public int Id { get; }

    public string Name { get; }

    /// <summary>Whether it is on a core, waits for one, or waits for a disk.</summary>
    public bool IsBusy => fields[0] is "R" or "D";

    public bool IsStopped => fields[0] == "T";

    public int Parent => (int)Field(4);

    public int Group => (int)Field(5);

    public bool HasTerminal => Field(7) != 0;

    /// <summary>Its own, and that of the children that it has collected. A tick is 1/100 s wherever .NET runs.</summary>
    public double ProcessorSeconds => (Field(14) + Field(15) + Field(16) + Field(17)) / 100.0;

    /// <summary>In ticks since the boot. <c>Process.StartTime</c> would move with the time of day.</summary>
    public long Start => Field(22);

    public long ResidentBytes => Field(24) * Environment.SystemPageSize;

    /// <summary>The signal that has stopped it, until its parent has asked for that.</summary>
    public int StopSignal => (int)Field(52);

    /// <summary>Null if the process has ended, also if its parent has not collected it yet, or if the id is a thread's.</summary>
    public static ProcessStat? Of(int id) =>
        Read(id, "stat") is { Length: > 0 } text && new ProcessStat(id, text) is var stat
        && stat.fields[0] is not ("Z" or "X") && stat.Field(38) != -1
            ? stat
            : null;

    /// <summary>Every process that can be seen; none on another system.</summary>
    public static IEnumerable<ProcessStat> All() =>
        (OperatingSystem.IsLinux() && Directory.Exists("/proc") ? Directory.EnumerateDirectories("/proc") : [])
            .Select(folder => int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out var id) ? Of(id) : null)
            .OfType<ProcessStat>();

    /// <summary>Some of the processes, and all that descend from them.</summary>
    public static List<ProcessStat> WithDescendants(IReadOnlyList<ProcessStat> among, Func<ProcessStat, bool> isChosen)
    {
        var (found, children) = (among.Where(isChosen).ToList(), among.ToLookup(process => process.Parent));
        var known = found.ToHashSet();
        for (var next = 0; next < found.Count; next++)
        {
            found.AddRange(children[found[next].Id].Where(known.Add));
        }

        return found;
    }

    /// <summary>One of its files in <c>/proc</c>; empty if it has ended or is another user's.</summary>
    public string Read(string name) => Read(Id, name);

    /// <summary>Whether it was started with this <c>NAME=value</c> in its environment.</summary>
    public bool HasSetting(string setting)
    {
        // For a moment in the middle of exec, a process has no environment. A kernel thread has no memory (field 23) at all.
        var text = Read("environ");
        for (var tries = 0; text.Length == 0 && tries < 20 && Of(Id) is { IsBusy: true } now && now.Field(23) > 0; tries++)
        {
            Thread.Sleep(1);
            text = Read("environ");
        }

        return text.Split('\0').Contains(setting);
    }

    private static string Read(int id, string name)
    {
        try
        {
            return Directory.Exists($"/proc/{id}") ? Encoding.UTF8.GetString(File.ReadAllBytes($"/proc/{id}/{name}")) : "";
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }

    private long Field(int number) =>
        long.TryParse(fields.ElementAtOrDefault(number - 3), CultureInfo.InvariantCulture, out var value) ? value : 0;
}
