namespace ExpensiveOptBench.Optimisers.Portfolio;

// The stages that are handed to other optimisers.
internal sealed partial class Auto
{
    private const int BayesianDimension = 100;

    // Lets gp-bo go first, and gives its answer. Earlier evaluations count towards its share.
    private async Task<Point> Lead(decimal share)
    {
        await TryStart();
        var earlier = Context.TopHistory.Count();
        var allowance = Math.Min(Math.Floor(share * (Remaining + earlier)), BayesianBudget) - earlier;
        if (allowance >= 1)
        {
            await HandOver("gp-bo", Space, allowance).Run(allowance);
        }

        await Slots.Until(() => Slots.AreIdle);
        return Recommend() ?? Space.Start;
    }

    private async Task<Evidence?> SearchInStages()
    {
        await TryStart();
        var (allowance, earlier) = (Remaining - Reserve, Context.TopHistory.Count());
        var modelled = allowance + earlier > 1.5m * BayesianBudget ? Math.Min(allowance, BayesianBudget - earlier) : allowance;
        var first = Space.Dimension <= BayesianDimension ? "gp-bo" : "tpe";

        // The methods of the second stage wait for whole batches, so with several slots the first stays on, to fill the rest.
        var standIn = Slots.Overlap ? HandOver(first, Space, allowance) : null;
        if (modelled > 0)
        {
            await (standIn ?? HandOver(first, Space, modelled)).Run(modelled);
        }

        if (Remaining - Reserve >= 1)
        {
            Recommendation = Recommend();
            var space = StartingAt(Recommendation ?? (earlier > 0 ? Space.Start : null));
            var second = HandOver(IsOrdered ? "r-spline" : "adaptive-random", space, Remaining - Reserve);
            await second.Run(Remaining - Reserve, standIn);
        }

        await EnoughToRace();
        Recommendation = Recommend();
        if (Recommendation is null || !IsNoisy)
        {
            return null;
        }

        var evidence = new Evidence(Problem, null, observations);
        Slots.AlsoTell(evidence.Add);
        evidence.Update(Recommendation);
        rungs.AddRange(standIn?.Recommendation is { } own ? [own] : []);
        var leaders = evidence.Leaders();
        rungs.AddRange(
            Race.Cautions(Problem).Select(caution => leaders.MinBy(belief => belief.At(0, caution).Key)?.Point).OfType<Point>());
        return evidence;
    }

    private Handover HandOver(string id, Space space, decimal budget)
    {
        Note(id);
        var task = Problem with { Space = space, Budget = budget, Fidelities = [Problem.TopFidelity] };
        stages.Add(new(id, null, Context, task, Slots));
        return stages[^1];
    }

    // It is often today's plan, and the answer should be no worse.
    private Task TryStart()
    {
        Slots.Launch(Remaining >= 2 && !hasTriedStart ? [new(Space.Start)] : [], _ => { });
        hasTriedStart = true;
        return Slots.Free();
    }
}
