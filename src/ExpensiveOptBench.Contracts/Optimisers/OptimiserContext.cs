using System.Text.Json;

namespace ExpensiveOptBench.Contracts;

/// <summary>What the runner gives an optimiser when it creates it.</summary>
/// <param name="Task">What to solve.</param>
/// <param name="Random">The only source of randomness allowed.</param>
public sealed record OptimiserContext(SearchTask Task, RandomStream Random)
{
    /// <summary>The task's space.</summary>
    public Space Space => Task.Space;

    /// <summary>
    /// Evaluations that were paid for before this optimiser was created, oldest first; usually none. They are not part of
    /// <see cref="SearchTask.Budget"/>, and <see cref="Contracts.Space.Start"/> is then the best of their points.
    /// </summary>
    public IReadOnlyList<Observation> History { get; init; } = [];

    /// <summary>The part of <see cref="History"/> that is at the top fidelity.</summary>
    public IEnumerable<Observation> TopHistory => History.Where(observation => observation.Fidelity == Task.TopFidelity);

    /// <summary>How many replications the run can have in flight at once.</summary>
    public int Parallel { get; init; } = 1;

    /// <summary>The study file's folder.</summary>
    public string Folder { get; init; } = ".";

    /// <summary>
    /// The time allowed for all its calls in one run. It must not steer the search; it lets an optimiser that waits for another
    /// program give up first, and say why. Measure it with the <see cref="AwakeClock"/>.
    /// </summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Stores one row of the method's own table of iterations, which <c>eob trace</c> prints.</summary>
    public Action<IReadOnlyList<TraceValue>> Trace { get; init; } = _ => { };

    /// <summary>
    /// Whether a null recommendation gets the runner's cautious choice. It does not for an optimiser that another has handed
    /// work to, or in a results folder under rules 1.
    /// </summary>
    public bool HasCautiousDefault { get; init; }

    /// <summary>The other optimisers that the runner has found; null outside a runner.</summary>
    public IOptimiserSource? Optimisers { get; init; }

    /// <summary>The entry that an option with an <see cref="EntryFolderAttribute"/> names; else null.</summary>
    public EntryProgram? Entry { get; init; }
}

/// <summary>One cell in a row of a method's table of iterations.</summary>
/// <param name="Name">The column.</param>
/// <param name="Number">The value; NaN for none.</param>
public readonly record struct TraceValue(string Name, double Number)
{
    /// <summary>A cell that holds words.</summary>
    public TraceValue(string name, string text)
        : this(name, double.NaN) => Text = text;

    /// <summary>The words, if the cell holds no number.</summary>
    public string? Text { get; }

    /// <summary>
    /// Whether the number is a point's value of the variable called <see cref="Name"/>. Where that is the index of a stepped or
    /// ordinal variable, the table then shows the user's value.
    /// </summary>
    public bool IsCoordinate { get; init; }
}

/// <summary>Lets one optimiser hand work to another.</summary>
public interface IOptimiserSource
{
    /// <summary>Creates the optimiser that a study file would call <paramref name="id"/>.</summary>
    /// <exception cref="InputException">There is none, the options are wrong, or it cannot take on the task.</exception>
    IOptimiser Create(string id, JsonElement? options, OptimiserContext context);
}

/// <summary>Marks an option as the id of another optimiser, which is then checked before anything runs.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class OptimiserIdAttribute : Attribute
{
    /// <summary>The name of the sibling property that holds that optimiser's options, if any.</summary>
    public string? OptionsProperty { get; set; }
}
