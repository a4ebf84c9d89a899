namespace ExpensiveOptBench.Optimisers.Threshold;

/// <summary>The model and classification that the threshold methods share, so they differ only in where they sample.</summary>
internal abstract class ThresholdSearch : LoopOptimiser, IThresholdOptimiser
{
    protected ThresholdSearch(OptimiserContext context)
        : base(context)
    {
        (Target, Grid) = context.Task.Threshold
            ?? throw new InputException("This method finds thresholds. Give it a problem that has one.");
        Model = new(Space, Grid);
        context.TopHistory.ToList().ForEach(Model.Add);
    }

    protected double Target { get; }

    protected IReadOnlyList<Point> Grid { get; }

    protected GridProcess Model { get; }

    /// <summary>How many more simulations the budget pays for.</summary>
    protected int SimulationsLeft => (int)Math.Min(Remaining / Context.Task.TopFidelity.Cost, int.MaxValue);

    public IReadOnlyList<bool>? Classify() => Model.HasData ? Array.ConvertAll(Model.Means(), mean => mean > Target) : null;

    protected override void Observe(Observation observation) => Model.Add(observation);
}
