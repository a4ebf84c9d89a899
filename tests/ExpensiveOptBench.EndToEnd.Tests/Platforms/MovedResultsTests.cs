using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>Folders and studies that were written on Windows, with its backslashes.</summary>
[Long]
public sealed class MovedResultsTests : IDisposable
{
    private const string Study = """{ "repeats": 2, "budget": 5, "problems": ["inventory"], "optimisers": ["random"] }""";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Shards_whose_manifests_hold_backslashes_are_resumed_merged_and_verified()
    {
        scratch.Write("studies/bench.json", Study);
        foreach (var shard in new[] { "0", "1" })
        {
            Eob.Run(scratch, "run", "studies", "--shard", $"{shard}/2", "--out", $"shards/{shard}").Expect(0);
            var text = File.ReadAllText(scratch.PathTo($"shards/{shard}/manifest.json"));
            Assert.Contains("\"../../studies/bench.json\"", text);
            scratch.Write($"shards/{shard}/manifest.json", text.Replace("../../studies/", @"..\\..\\studies\\"));
        }

        var missing = Eob.Run(scratch, "merge", "shards/0", "--out", "merged").Expect(2);
        Eob.Run(scratch, "run", "studies", "--shard", "1/2", "--out", "shards/1").Expect(0);
        Eob.Run(scratch, "verify", "shards/0", "--in-process").Expect(0);
        Eob.Run(scratch, "merge", "shards/0", "shards/1", "--out", "merged", "--in-process").Expect(0);

        Assert.Contains($"eob run {Path.Combine("studies", "bench.json")} --shard 1/2", missing.Errors);
        Assert.Contains("\"../studies/bench.json\"", File.ReadAllText(scratch.PathTo("merged/manifest.json")));
        Eob.Run(scratch, "verify", "merged").Expect(0);
    }

    [Fact]
    public void Runs_of_a_program_that_only_Windows_has_are_not_checked_and_no_fault()
    {
        Processes.RequireLinux();
        var program = scratch.Write("sim", "#!/bin/sh\necho 1\n");
        new Started("chmod", ["+x", program], scratch.Folder).Wait().Expect(0);
        Eob.RunStudy(scratch, """
            { "repeats": 1, "budget": 1, "optimisers": ["random"], "problems": [{ "use": "command", "options": {
              "command": ["./sim"], "variables": [{ "name": "x", "min": 0, "max": 1 }] } }] }
            """).Expect(0);
        File.AppendAllText(program, "# another\n");
        Eob.Run(scratch, "verify", "out").Expect(1);

        (Manifest.Read(scratch.PathTo("out")) with { Platform = "Microsoft Windows 10.0" }).Write(scratch.PathTo("out"));

        Assert.Contains("./sim is another file on this system", Eob.Run(scratch, "verify", "out").Expect(0).Output);
        File.Delete(program);
        Assert.Contains("not one for this system", Eob.Run(scratch, "verify", "out").Expect(0).Output);
    }

    [Fact]
    public void A_script_named_with_a_backslash_is_found_by_its_interpreter()
    {
        Processes.RequireLinux();
        scratch.Write("model/sim.sh", "echo 1");

        Eob.RunStudy(scratch, """
            { "repeats": 1, "budget": 1, "optimisers": ["random"], "problems": [{ "use": "command", "options": {
              "command": ["sh", "model\\sim.sh"], "variables": [{ "name": "x", "min": 0, "max": 1 }] } }] }
            """).Expect(0);
    }
}
