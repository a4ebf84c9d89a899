using System.Text.Json;
using ExpensiveOptBench.Workbench.Competitions;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>A competition in a scratch folder, with a fixed secret.</summary>
internal sealed class Cup : IDisposable
{
    public Scratch Scratch { get; } = new();

    public JsonElement Standings => JsonElement.Parse(File.ReadAllText(Scratch.PathTo("site/standings.json")));

    /// <summary>The key 00 01 ... 1f, with two public and three private instances.</summary>
    public static Secret SecretFor(string study, int effort, int privateInstances = 3)
    {
        using var practice = Load(study);
        var secret = new Secret
        {
            Key = Convert.ToHexString([.. Enumerable.Range(0, 32).Select(n => (byte)n)]),
            AnchorEvaluations = effort,
            PublicInstances = 2,
            PrivateInstances = privateInstances,
        };
        return secret with { Hash = secret.HashWith(practice) };
    }

    public static Runner.Study Load(string study) => Runner.Study.Load(study, Entrant.BuiltIns.BuiltInFolder);

    public static void RequireSandbox()
    {
        Processes.RequireLinux();
        Prerequisite.Program("bwrap");
    }

    public static void Copy(string from, string to)
    {
        foreach (var file in Directory.GetFiles(from, "*", SearchOption.AllDirectories))
        {
            var copy = Path.Combine(to, Path.GetRelativePath(from, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    /// <summary>A board of <c>standings.json</c>, from the top.</summary>
    public static List<(string Name, double Score)> Board(JsonElement standings, string part) =>
    [
        .. standings.GetProperty(part).EnumerateArray()
            .Select(line => (line.GetProperty("name").GetString()!, line.GetProperty("score").GetDouble())),
    ];

    public static List<string> History(JsonElement standings, string team) =>
    [
        .. standings.GetProperty("teams").EnumerateArray().Single(one => one.GetProperty("name").GetString() == team)
            .GetProperty("history").EnumerateArray().Select(line => line.GetProperty("status").GetString()!),
    ];

    /// <summary>Writes <c>cup.json</c>, its secret and an empty folder of entries.</summary>
    public Cup Commit(string study)
    {
        SecretFor(Scratch.Write("cup.json", study), 100).Write(Scratch.PathTo("secret.json"));
        Directory.CreateDirectory(Scratch.PathTo("entries"));
        return this;
    }

    /// <summary>A shell script that asks for one place of the unit square, after running <paramref name="first"/>.</summary>
    public void Enter(string team, string unit, string first = "")
    {
        Scratch.Write($"entries/{team}/entry.json", """{ "command": ["sh", "fixed.sh"] }""");
        Scratch.Write($"entries/{team}/fixed.sh", $$"""
            {{first}}
            while read -r line; do
              id=${line#*\"id\":}; id=${id%%[,\}]*}
              case $line in
                *'"type":"start"'*) answer=', "protocol": 1' ;;
                *'"type":"ask"'*) answer=', "chore": "fromUnit", "points": [[{{unit}}]]' ;;
                *'"type":"points"'*) point=${line#*[}; answer=", \"requests\": [{\"point\": ${point%%]*}]}]" ;;
                *) answer= ;;
              esac
              echo "{\"eobReply\": $id$answer}"
            done
            """);
    }

    public Started Start(params string[] more) => Eob.Start(
        Scratch,
        [.. "competition run cup.json --secret secret.json --entries entries --out out --in-process".Split(' '), .. more]);

    public Finished Run(params string[] more) => Start(more).Wait();

    public Finished Publish(string site = "site", params string[] more) =>
        Eob.Run(Scratch, ["competition", "publish", "out", "--out", site, .. more]);

    public void Dispose() => Scratch.Dispose();
}
