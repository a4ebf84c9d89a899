using System.Text.Json;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>The global method: <c>gp-bo</c>, which is also told what the other methods find.</summary>
internal sealed class GlobalSearch(Archive archive, OptimiserContext context)
    : ExactMethod("global", archive, weight: 4, floor: 0.4), IDisposable
{
    // About a third of all claims.
    private const double OpeningClaim = 12;

    private readonly int designSize = archive.Sites.Count > (2 * archive.Dimension) + 8 ? 1 : 4;
    private readonly HashSet<Site> seen = [];
    private readonly List<Site> told = [];
    private readonly HashSet<Point> own = [];
    private IOptimiser? optimiser;

    // Its first design gains little, but shows which valley to descend. One that is found late cannot be descended.
    public override double Claim => own.Count < 2 * designSize ? OpeningClaim : base.Claim * Archive.ShareLeft;

    public override Point? Propose()
    {
        optimiser ??= Handover.Create(
            "gp-bo",
            JsonSerializer.SerializeToElement(new { initialPoints = designSize }),
            context with { Task = context.Task with { Fidelities = [context.Task.TopFidelity] }, History = [] });
        Tell(optimiser);
        List<Request> pending = [.. Archive.Sites.Where(site => site.IsPending).Select(site => new Request(site.Point))];
        var point = Archive.Space.Canonical(((optimiser as IParallelOptimiser)?.AskAhead(pending) ?? optimiser.Ask())[0].Point);
        own.Add(point);
        return Archive.IsNew(point) ? point : null;
    }

    public void Dispose() => (optimiser as IDisposable)?.Dispose();

    // The crowd of sites at the end of a descent would slow it down and shorten its length scales, so it gets only a few of them.
    private void Tell(IOptimiser listener)
    {
        var (distance, before) = (0.02 * Math.Sqrt(Archive.Dimension), told.Count);
        foreach (var site in Archive.Sites.Where(site => !site.IsPending && seen.Add(site)).OrderBy(site => site.Value))
        {
            var matters = site == Best || own.Contains(site.Point) || told.TrueForAll(other => other.DistanceTo(site) > distance);
            told.AddRange(matters ? [site] : []);
        }

        if (told.Count > before)
        {
            var fidelity = context.Task.TopFidelity;
            listener.Tell([.. told.Skip(before).Select(site => new Observation(site.Point, fidelity, 0, site.Value))]);
        }
    }
}
