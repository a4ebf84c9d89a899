namespace ExpensiveOptBench.Problems.Tests;

[Long]
public sealed class SharingTests
{
    private const string Argument = """ "arguments": ["{a}"] """;

    // Goes on only once the points 1 and 2 have both begun, and fails if they never do.
    private const string Meet = """
        touch $LOG/$1; n=0; until [ -e $LOG/1 -a -e $LOG/2 ]; do n=$((n+1)); [ $n -lt 3000 ] || exit 1; sleep 0.02; done

        """;

    public SharingTests() => Workplace.RequireShell();

    [Theory]
    [InlineData("in", "")]
    [InlineData("deep/below/in", "")]
    [InlineData(".in", "rm -f .in")]
    [InlineData("deep/below/in", "rm -f deep/below/in")]
    public void No_value_is_kept_that_was_made_beside_a_program_that_writes(string file, string cleanUp)
    {
        // Both have written before either reads, so at the first try one of them gets the other's value.
        using var place = new Workplace(Meet + $"""
            echo $1 > {file}; touch $LOG/w$1; until [ -e $LOG/w1 -a -e $LOG/w2 ]; do sleep 0.02; done
            cat {file}; {cleanUp}
            """);
        place.Study.Write("deep/below/other", "");

        Assert.Equal([1, 2], place.AtOnce(Argument, 1, 2).Select(outcome => outcome.Objective));
        Assert.Contains("\"folder\": \"private\"", place.Warnings.Select(warning => warning.Split('\n')[0]).Distinct().Single());
    }

    [Fact]
    public void No_value_is_swapped_by_a_script_that_leaves_its_private_folder_for_the_studys()
    {
        using var place = new Workplace(Meet + """
            cd "$(dirname "$0")"; echo $1 > in; touch $LOG/w$1; until [ -e $LOG/w1 -a -e $LOG/w2 ]; do sleep 0.02; done
            echo >> $LOG/calls; sleep 0.05; cat in
            """);
        const string Options = Argument + """, "folder": "private" """;
        place.Study.Write("in", "0\n");

        Assert.Equal([1, 2], place.AtOnce(Options, 1, 2).Select(outcome => outcome.Objective));
        Assert.Equal([3, 4, 5], place.AtOnce(Options, 3, 4, 5).Select(outcome => outcome.Objective));
        Assert.Equal(2 + 2 + 3, place.Log("calls").Length);
        Assert.Contains("leaves its private folder", place.Warnings.Select(text => text.Split('\n')[0]).Distinct().Single());
    }

    [Fact]
    public void Copies_in_private_folders_that_keep_a_log_in_the_studys_run_together_and_once_with_a_warning()
    {
        using var place = new Workplace(Meet + """
            echo $1 >> "$EOB_STUDY_FOLDER/seen"; touch $LOG/w$1; until [ -e $LOG/w1 -a -e $LOG/w2 ]; do sleep 0.02; done; echo $1
            """);

        var outcomes = place.AtOnce(Argument + """, "folder": "private" """, 1, 2);

        Assert.Equal([1, 2], outcomes.Select(outcome => outcome.Objective));
        Assert.Equal(["1", "2"], File.ReadAllLines(place.Study.PathTo("seen")).Order());
        Assert.All(place.Warnings, warning => Assert.Contains("its copies may have swapped them", warning));
        Assert.NotEmpty(place.Warnings);
    }

    [Fact]
    public void A_program_that_is_known_to_write_runs_alone_in_new_instances_too_and_is_not_run_twice()
    {
        using var place = new Workplace("echo >> $LOG/calls; sleep 0.1; echo $1 > in; sleep 0.1; cat in");
        Workplace.At(place.Problem(Argument), 0);

        Assert.Equal([1, 2, 3], place.AtOnce(Argument, 1, 2, 3).Select(outcome => outcome.Objective));
        Assert.Equal(4, place.Log("calls").Length);
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("mkdir -p __pycache__; echo > __pycache__/m.pyc; echo > out/journal/run; echo > slurm-1.out", "")]
    [InlineData("echo >> log", """, "folder": "shared" """)]
    [InlineData("echo >> log", """, "folder": "private" """)]
    public void Copies_that_cannot_disturb_each_other_run_at_once_and_only_once(string writes, string options)
    {
        using var place = new Workplace($"{Meet}{writes}\necho >> $LOG/calls; echo $1");
        Array.ForEach(["out/manifest.json", "out/.lock", "out/journal/run", "slurm-1.out"], name => place.Study.Write(name, ""));

        Assert.Equal([1, 2], place.AtOnce(Argument + options, 1, 2).Select(outcome => outcome.Objective));
        Assert.Equal(2, place.Log("calls").Length);
        Assert.Empty(place.Warnings);
    }

    [Theory]
    [InlineData("[ -e notes ] || echo > notes", "")]
    [InlineData("[ -s draft ] && : > draft", """, "folder": "private" """)]
    public void A_file_that_someone_else_saves_once_costs_a_repeat_but_does_not_end_the_sharing(string saves, string options)
    {
        using var place = new Workplace(Meet + $"""cd "$(dirname "$0")"; {saves}; echo $1""");
        place.Study.Write("draft", "old");
        place.AtOnce(Argument + options, 1, 2);
        Array.ForEach(Directory.GetFiles(place.Outside.Folder), File.Delete);

        Assert.Equal([1, 2], place.AtOnce(Argument + options, 1, 2).Select(outcome => outcome.Objective));
        Assert.Empty(place.Warnings);
    }

    [Fact]
    public void No_more_copies_run_than_are_allowed_and_no_fewer()
    {
        using var place = new Workplace("""
            echo 1 >> $LOG/log; n=0; until [ $(wc -l < $LOG/log) -ge 2 -o $n = 3000 ]; do n=$((n+1)); sleep 0.02; done
            sleep 0.1; echo -1 >> $LOG/log; echo $1
            """);

        var outcomes = place.AtOnce(Argument + """, "concurrent": 2""", 1, 2, 3, 4, 5, 6);

        Assert.Equal([1, 2, 3, 4, 5, 6], outcomes.Select(outcome => outcome.Objective));
        var running = 0;
        Assert.Equal(2, place.Log("log").Max(step => running += step == "1" ? 1 : -1));
    }
}
