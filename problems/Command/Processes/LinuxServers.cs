using ExpensiveOptBench.Results.Locking;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>Tells the servers that a script leaves for later, such as a licence daemon, from its strays.</summary>
internal static class LinuxServers
{
    /// <summary>Those that listen on a socket or call themselves servers, with their descendants and ancestors.</summary>
    public static List<ProcessStat> Among(List<ProcessStat> family)
    {
        var listening = Listening();
        var servers = ProcessStat.WithDescendants(
            family,
            member => OpenFiles(member).Any(listening.Contains) || member.HasSetting($"{ProgramFamily.ServerVariable}=1"));
        for (var next = 0; next < servers.Count; next++)
        {
            if (family.Find(member => member.Id == servers[next].Parent) is { } parent && !servers.Contains(parent))
            {
                servers.Add(parent);
            }
        }

        return servers;
    }

    /// <summary>Paths, or names such as <c>pipe:[123]</c>.</summary>
    public static List<string> OpenFiles(ProcessStat process)
    {
        try
        {
            return [.. new DirectoryInfo($"/proc/{process.Id}/fd").GetFileSystemInfos().Select(link => link.LinkTarget ?? "")];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    // The columns are those of proc_net(5). State 0A is TCP_LISTEN, 07 an unconnected UDP socket, and the flag __SO_ACCEPTCON.
    private static HashSet<string> Listening()
    {
        (string Table, string State, int Inode)[] kinds =
            [("tcp", "0A", 9), ("tcp6", "0A", 9), ("udp", "07", 9), ("udp6", "07", 9), ("unix", "00010000", 6)];
        var own = ProcessStat.Of(Environment.ProcessId);
        return
        [
            .. from kind in kinds
               from line in own?.Read($"net/{kind.Table}").Split('\n') ?? []
               let columns = line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
               where columns.Length > kind.Inode && columns[3] == kind.State
               select $"socket:[{columns[kind.Inode]}]",
        ];
    }
}
