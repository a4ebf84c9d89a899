using System.Text.Json;
using ExpensiveOptBench.Contracts;
using ExpensiveOptBench.Runner.Searching;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>Programs with three slots on the simulated clock. A replication at x takes x seconds, and gives x.</summary>
[Long]
public sealed class AskingAheadTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_program_that_offers_is_shown_what_is_pending_and_told_in_the_order_of_arrival()
    {
        var trial = Run("sh", """
            hear() { read -r call; echo "$call" >> heard; echo "{\"eobReply\": $1}"; }
            hear '1, "protocol": 1, "asksAhead": true'
            hear '2, "requests": [{"point": [5]}, {"point": [2], "firstReplication": 7}]'
            hear '3, "requests": []'
            hear 4; hear '5, "requests": []'
            hear 6; hear '7, "requests": []'
            hear 8
            """);

        var heard = File.ReadAllLines(scratch.PathTo("heard"));
        Assert.Contains("\"parallel\":3", heard[0]);
        Assert.Equal("""{"type":"askAhead","id":2,"pending":[]}""", heard[1]);
        Assert.Equal("""{"type":"askAhead","id":5,"pending":[{"point":[5],"fidelity":"high","replication":0}]}""", heard[4]);
        Assert.Equal([2, 5], trial.Evaluations.Select(one => one.ElapsedSeconds));
    }

    [Fact]
    public void A_program_that_does_not_offer_gets_only_the_calls_of_the_first_release()
    {
        var trial = Run("sh", """
            while read -r call; do
              id=${call#*\"id\":}; id=${id%%[,\}]*}
              case $call in
                *'"type":"start"'*) answer=', "protocol": 1' ;;
                *'"type":"ask"'*) answer=', "requests": [{"point": [3]}, {"point": [1]}]' ;;
                *'"type":"tell"'* | *'"type":"recommend"'*) answer= ;;
                *) exit 1 ;;
              esac
              echo "{\"eobReply\": $id$answer}"
            done
            """);

        Assert.Equal([3, 1, 3, 1, 3, 1], trial.Evaluations.Select(one => one.Objective));
    }

    [Theory]
    [InlineData("True", "[2, 3, 1, 4, 9]", "[2, 3, 3, 7, 9]")]
    [InlineData("False", "[9, 2, 3, 1, 4]", "[9, 11, 14, 15, 19]")]
    public void In_Python_each_submitted_point_gets_its_own_result(string asksAhead, string order, string times)
    {
        // With three slots: 9, 2 and 3 start at once, 1 starts at time 2, and 4 at time 3.
        var trial = Run("python3", $"""
            import eob
            def search(run):
                seen = []
                for x in 9, 2, 3, 1, 4:
                    run.submit([x], lambda one, x=x: seen.append((x, one.objective)))
                    assert len(run.pending) < run.parallel == 3
                assert run.remaining == 1
                run.wait()
                assert seen == [(x, x) for x in {order}], seen
            eob.serve(search, asks_ahead={asksAhead})
            """);

        Assert.Equal(times, $"[{string.Join(", ", trial.Evaluations.Select(one => one.ElapsedSeconds))}]");
    }

    [Fact]
    public void In_Python_a_batch_keeps_its_order_among_other_results() => Run("python3", """
        import eob
        def search(run):
            seen = []
            run.submit(eob.Request([2], first_replication=40), seen.append)
            batch = run.evaluate_batch([eob.Request([4]), eob.Request([2], replications=2), eob.Request([1])])
            assert [one.objective for one in batch] == [4, 2, 2, 1]
            assert [one.replication for one in seen] == [40]
        eob.serve(search, asks_ahead=True)
        """);

    private Trial Run(string interpreter, string script) => Trial.Run(
        new Wait(),
        context => ((IOptimiserSource)Entrant.BuiltIns).Create(
            "external",
            JsonSerializer.SerializeToElement(
                new { command = new[] { Prerequisite.Program(interpreter), scratch.Write("mine", script) } }),
            context with { Folder = scratch.Folder }),
        budget: 6,
        workers: 3);

    private sealed class Wait : IProblem, ITimed
    {
        public ProblemInfo Info { get; } =
            new(new Space([Variable.Integer("x", 1, 9)])) { Assessment = new() { Checkpoints = 1 } };

        public double Seconds(Point point, Fidelity fidelity, RandomStream random) => point[0];

        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) => point[0];
    }
}
