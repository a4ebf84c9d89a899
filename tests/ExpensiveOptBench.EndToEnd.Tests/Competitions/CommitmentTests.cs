using ExpensiveOptBench.Contracts;
using ExpensiveOptBench.Results.Competitions;
using ExpensiveOptBench.Workbench.Competitions;

namespace ExpensiveOptBench.EndToEnd.Tests;

public sealed class CommitmentTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // The values are Python's hmac under the same key, of the one-off final's text followed by " public 2 private 3", and of
    // "public seed", "private seed", "public instance 1 hartmann6" and "private instance 3 hartmann6".
    [Fact]
    public void The_hash_fixes_both_parts_whose_seeds_and_instances_are_separate_values()
    {
        var path = scratch.Write("cup.json", """
            { "repeats": 3, "budget": 80, "assessment": { "checkpoints": 2 },
              "problems": ["hartmann6"], "optimisers": ["random"] }
            """);
        var secret = Cup.SecretFor(path, 1500);
        using var practice = Cup.Load(path);

        using var board = new Final(practice, secret, new(Part.Public, 2)).Resolve();
        using var verdict = new Final(practice, secret, new(Part.Private, 3)).Resolve();

        Assert.Equal("0a8e056556b667c9287b942cd78f777f3091dcea90572593528a6ababc049874", secret.Hash);
        Assert.Equal((4144512732717721, 1956614971938044), (board.Manifest.Seed, verdict.Manifest.Seed));
        var instances = board.Manifest.Problems.Concat(verdict.Manifest.Problems).Select(problem => problem.Instance).ToList();
        Assert.Equal((176889153418354UL, 793580915355985UL, 5), (instances[0], instances[^1], instances.Distinct().Count()));
    }

    [Theory]
    [InlineData("\"processes\": 64")]
    [InlineData("\"diskMb\": 64")]
    public void The_hash_fixes_the_limits_of_the_sandbox(string limit)
    {
        string Hash(string limits) => Cup.SecretFor(
            scratch.Write("cup.json", $$"""{ "limits": { {{limits}} }, "problems": ["branin"], "optimisers": ["random"] }"""),
            effort: 1).Hash;

        Assert.NotEqual(Hash(""), Hash(limit));
    }

    [Fact]
    public void Budgets_share_their_instances_and_a_problem_without_instances_weighs_as_much_as_the_others()
    {
        var path = scratch.Write("cup.json", """
            { "problems": [{ "use": "hartmann6", "vary": { "budget": [10, 30] } }, "hospital-surrogate"],
              "optimisers": ["random"] }
            """);
        using var practice = Cup.Load(path);

        using var part = new Final(practice, Cup.SecretFor(path, 100), new(Part.Public, 2)).Resolve();

        var hidden = part.Manifest.Problems.Select(problem => problem.Instance).ToList();
        Assert.Equal([hidden[0], hidden[1], hidden[0], hidden[1], 0, 0], hidden);
        Assert.Equal(3, hidden.Distinct().Count());
    }

    [Fact]
    public void A_copy_of_a_study_takes_the_files_that_it_names_and_no_others()
    {
        scratch.Write("data/anchors.json", """{ "baseline": 50, "best": 0.4 }""");
        scratch.Write("cup/notes.txt", "private");
        var path = scratch.Write("cup/cup.json", """
            { "problems": [{ "use": "branin", "anchors": "../data/anchors.json" }], "optimisers": ["random"] }
            """);
        using var practice = Cup.Load(path);

        var copy = new StudyCopy(practice);
        copy.WriteTo(scratch.PathTo("copy"));

        Directory.Delete(scratch.PathTo("data"), recursive: true);
        Assert.Equal(2, Directory.GetFiles(scratch.PathTo("copy"), "*", SearchOption.AllDirectories).Length);
        using var moved = Cup.Load(scratch.PathTo($"copy/{copy.StudyFile}"));
        Assert.Equal(50, moved.Manifest.Problems[0].Anchors.Baseline);
    }

    [Fact]
    public void A_secret_among_the_plug_ins_is_never_copied()
    {
        Directory.CreateDirectory(scratch.PathTo("bin"));
        var path = scratch.Write("cup.json", """{ "pluginPaths": ["bin"], "problems": ["branin"], "optimisers": ["random"] }""");
        Cup.SecretFor(path, 1).Write(scratch.PathTo("bin/key"));
        using var practice = Cup.Load(path);

        Assert.Contains("Move it away", Assert.Throws<InputException>(() => new StudyCopy(practice)).Message);
    }
}
