namespace ExpensiveOptBench.Problems.Tests;

[Long]
public sealed class PrivateFolderTests
{
    private const string ReadOut =
        """ "arguments": ["{a}"], "read": { "objective": { "file": "case/out", "pattern": "y=(.+)" } } """;

    public PrivateFolderTests() => Workplace.RequireShell();

    [Fact]
    public void An_output_from_an_earlier_replication_or_a_copy_is_never_read_and_the_failed_folder_is_kept()
    {
        using var place = new Workplace("test -f case/mesh && if [ $1 = 1 ]; then echo y=$1 > case/out; else touch evidence; fi");
        place.Study.Write("case/mesh", "");
        place.Study.Write("case/out", "y=99");
        var problem = place.Problem(ReadOut + """, "copy": ["@/case"] """);

        Assert.Equal(1, Workplace.At(problem, 1).Objective);
        var error = Workplace.At(problem, 2).Error;

        var kept = Assert.Single(place.Kept("failed"));
        Assert.Equal($"The program did not write case/out.\nIts folder is kept: {kept}", error);
        Assert.True(File.Exists(Path.Combine(kept, "evidence")));
        Assert.Empty(place.Kept("running"));
        Assert.Equal("y=99", File.ReadAllText(place.Study.PathTo("case/out")));
    }

    [Theory]
    [InlineData("touch case/out; echo more >> case/out", double.NaN)]
    [InlineData("echo y=5 >> case/out", 5)]
    public void A_template_is_not_its_own_answer(string script, double expected)
    {
        using var place = new Workplace(script);
        place.Study.Write("t", "y={a}\n");

        Assert.Equal(expected, Workplace.At(place.Problem(ReadOut + """, "templates": { "case/out": "@/t" } """), 3).Objective);
    }

    [Fact]
    public void A_template_does_not_write_through_a_link_in_a_copied_folder()
    {
        using var place = new Workplace("cat case/link/in");
        Directory.CreateDirectory(place.Study.PathTo("case"));
        Directory.CreateSymbolicLink(place.Study.PathTo("case/link"), place.Outside.Folder);
        place.Study.Write("t", "{a}");

        var problem = place.Problem(""" "copy": ["@/case"], "templates": { "case/link/in": "@/t" } """);

        Assert.Equal(3, Workplace.At(problem, 3).Objective);
        Assert.Empty(Directory.GetFileSystemEntries(place.Outside.Folder));
    }

    [Fact]
    public void Inputs_are_found_from_the_folder_but_an_old_output_named_in_an_argument_is_not_shared()
    {
        using var place = new Workplace("""test ! -e "$1" && sh data/legacy.sh > "$1" && cat "$1" """);
        place.Study.Write("data/legacy.sh", "echo 4");
        place.Study.Write("scratch.txt", "old");

        var problem = place.Problem(""" "folder": "private", "files": ["@/data/legacy.sh"], "arguments": ["scratch.txt"] """);

        Assert.Equal(4, Workplace.At(problem, 0).Objective);
        Assert.Contains("will not find \"scratch.txt\"", Assert.Single(place.Warnings));
    }

    [Fact]
    public void A_script_that_goes_back_to_the_studys_folder_is_warned_of()
    {
        using var place = new Workplace("""cd "$(dirname "$0")"; echo 1 > out; cat out""");

        Workplace.At(place.Problem(""" "folder": "private" """), 0);

        Assert.EndsWith("What changed: out", Assert.Single(place.Warnings));
    }

    [Theory]
    [InlineData("failed", 1, 0)]
    [InlineData("all", 5, 1)]
    [InlineData("none", 0, 0)]
    public void A_failure_is_tried_again_in_a_fresh_folder_with_the_same_seed(string keep, int failed, int done)
    {
        using var place = new Workplace("""
            test -e used && exit 9; touch used; echo $1 >> $LOG/seeds; echo $2 >> $LOG/numbers; [ $2 = 3 ] && echo 7
            """);
        var problem = place.Problem(
            $$""" "folder": "private", "retries": 2, "keep": "{{keep}}", "arguments": ["{seed}", "{evaluation}"] """);

        Assert.Equal(7, Workplace.At(problem, 0).Objective);
        Assert.Matches("(?s)exit code 1.*tried 3 times", Workplace.At(problem, 0).Error);

        Assert.Single(place.Log("seeds").Distinct());
        Assert.Equal(["1", "2", "3", "4", "5", "6"], place.Log("numbers"));
        Assert.Equal((failed, done), (place.Kept("failed").Length, place.Kept("done").Length));
    }

    [Fact]
    public void Old_failures_and_the_folders_of_a_killed_run_do_not_pile_up()
    {
        using var place = new Workplace("exit 1");
        Enumerable.Range(1, 100).ToList().ForEach(n => place.Study.Write($"eob-work/failed/{n}/out", ""));
        place.Study.Write("eob-work/running/500/out", "");
        place.Study.Write("eob-work/running/500.lock", Environment.MachineName);
        place.Study.Write("eob-work/running/501.lock", "another machine");

        Workplace.At(place.Problem(""" "folder": "private" """), 0);

        Assert.Equal(100, place.Kept("failed").Length);
        Assert.Contains(place.Study.PathTo("eob-work/failed/101"), place.Kept("failed"));
        Assert.Equal([place.Study.PathTo("eob-work/running/501.lock")], place.Kept("running"));
        Assert.Contains("only the newest 100", Assert.Single(place.Warnings));
    }

    [Theory]
    [InlineData("echo DIVERGED; yes a long log | head -c 3000000; echo", "the program's output")]
    [InlineData("(printf 'DIV\\033[0mERGED\\n'; yes | head -c 20000) >&2", "the program's error output")]
    [InlineData("echo DIVERGED >> case/out", "case/out")]
    [InlineData("echo CONVERGED", null)]
    public void The_failure_pattern_is_found_wherever_it_stands(string script, string? source)
    {
        using var place = new Workplace($"mkdir case; echo y=1 > case/out; {script}");

        var outcome = Workplace.At(place.Problem(ReadOut + """, "failIf": "^DIVERGED$" """), 0);

        Assert.Equal(source is null ? null : $"\"failIf\" matches \"DIVERGED\" in {source}.", outcome.Error?.Split('\n')[0]);
    }
}
