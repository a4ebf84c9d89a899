namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>A method for problems without noise. It is asked for a point only once some site has succeeded.</summary>
/// <param name="name">What the trace calls it.</param>
/// <param name="archive">The sites of all methods.</param>
/// <param name="weight">Its claim when it has the usual success.</param>
/// <param name="floor">What it claims on top of that, so that it can show when it has become useful again.</param>
internal abstract class ExactMethod(string name, Archive archive, double weight, double floor = 0.2) : Method(name)
{
    // Squared, so that a method with twice the success clearly takes over.
    public override double Claim => (weight * (Success / Allocation.UsualSuccess) * (Success / Allocation.UsualSuccess)) + floor;

    protected Archive Archive => archive;

    protected Site Best => archive.Best!;

    /// <summary>Takes the result at one of its own points, and gives the gain.</summary>
    public virtual double Take(Site site) => Best.Value - site.Value;
}
