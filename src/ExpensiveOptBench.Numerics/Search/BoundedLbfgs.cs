using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Numerics;

/// <summary>
/// A function that returns its value at <paramref name="x"/> and writes all of its <paramref name="gradient"/>.
/// </summary>
public delegate double Differentiable(ReadOnlySpan<double> x, Span<double> gradient);

/// <summary>
/// Limited-memory BFGS in a box, with a projected line search. It never leaves the box and always ends at the best point that
/// it has accepted, also on kinks, NaN and infinity, where MathNet's minimisers throw. An instance reuses its memory.
/// </summary>
public sealed class BoundedLbfgs
{
    private const int Memory = 8;
    private const int LineSearchTrials = 12;

    private readonly double[] lower, upper, gradient, direction, trial, trialGradient, move;
    private readonly double[][] steps = new double[Memory][], changes = new double[Memory][];
    private readonly double[] curvatures = new double[Memory], weights = new double[Memory];
    private int pairs, evaluations;

    /// <summary>A minimiser for one box. Equal bounds hold a coordinate still.</summary>
    public BoundedLbfgs(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        var n = lower.Length;
        Vectors.RequireEqual(upper.Length, n);
        (this.lower, this.upper) = (lower.ToArray(), upper.ToArray());
        (gradient, direction) = (new double[n], new double[n]);
        (trial, trialGradient, move) = (new double[n], new double[n], new double[n]);
        for (var k = 0; k < Memory; k++)
        {
            (steps[k], changes[k]) = (new double[n], new double[n]);
        }
    }

    /// <summary>The most calls of the function in one minimisation.</summary>
    public int MaxEvaluations { get; set; } = 200;

    /// <summary>It stops when a step gains no more than this, in the function's own units.</summary>
    public double Tolerance { get; set; } = 1e-10;

    /// <summary>The length of the first trial step, before any curvature is known.</summary>
    public double FirstStep { get; set; } = 0.1;

    /// <summary>A minimiser for the unit cube.</summary>
    public static BoundedLbfgs InUnitCube(int dimension)
    {
        var ones = new double[dimension];
        Array.Fill(ones, 1);
        return new(new double[dimension], ones);
    }

    /// <summary>Moves <paramref name="x"/> downhill, and returns the function's value where it ends.</summary>
    public double Minimise(Differentiable function, Span<double> x)
    {
        Vectors.RequireEqual(x.Length, lower.Length);
        for (var j = 0; j < x.Length; j++)
        {
            x[j] = Math.Clamp(x[j], lower[j], upper[j]);
        }

        (pairs, evaluations) = (0, 1);
        var value = function(x, gradient);
        while (evaluations < MaxEvaluations && double.IsFinite(value) && ChooseDirection(x))
        {
            var (before, usedMemory) = (value, pairs > 0);
            value = SearchLine(function, x, value);
            if (value == before && usedMemory)
            {
                pairs = 0;
            }
            else if (before - value <= Tolerance)
            {
                break;
            }
        }

        return value;
    }

    // Nocedal's two-loop recursion, on the coordinates that no bound is holding.
    [MethodImpl(Vectors.Hot)]
    private bool ChooseDirection(ReadOnlySpan<double> x)
    {
        for (var j = 0; j < x.Length; j++)
        {
            direction[j] = IsHeld(x, j) ? 0 : -gradient[j];
        }

        var steepness = Math.Sqrt(Vectors.Dot(direction, direction));
        var oldest = Math.Max(pairs - Memory, 0);
        for (var k = pairs - 1; k >= oldest; k--)
        {
            weights[k % Memory] = Vectors.Dot(steps[k % Memory], direction) / curvatures[k % Memory];
            Vectors.Axpy(-weights[k % Memory], changes[k % Memory], direction);
        }

        var last = (pairs + Memory - 1) % Memory;
        var scale = pairs == 0 ? FirstStep / steepness : curvatures[last] / Vectors.Dot(changes[last], changes[last]);
        Vectors.Scale(scale, direction);
        for (var k = oldest; k < pairs; k++)
        {
            var correction = Vectors.Dot(changes[k % Memory], direction) / curvatures[k % Memory];
            Vectors.Axpy(weights[k % Memory] - correction, steps[k % Memory], direction);
        }

        for (var j = 0; j < x.Length; j++)
        {
            direction[j] = IsHeld(x, j) ? 0 : direction[j];
        }

        return steepness > 0 && double.IsFinite(Vectors.Dot(direction, direction));
    }

    private bool IsHeld(ReadOnlySpan<double> x, int j) => gradient[j] > 0 ? x[j] <= lower[j] : x[j] >= upper[j];

    // Shrinks the step until Armijo's condition holds; or, while the slope stays steep, strides on.
    private double SearchLine(Differentiable function, Span<double> x, double value)
    {
        var (length, hasShrunk, hasMoved) = (1.0, false, false);
        for (var attempt = 0; attempt < LineSearchTrials && evaluations < MaxEvaluations; attempt++)
        {
            var expected = Propose(x, length);
            var reached = expected < 0 ? function(trial, trialGradient) : double.NaN;
            evaluations += expected < 0 ? 1 : 0;
            if (reached <= value + (1e-4 * expected))
            {
                var isStillSteep = Vectors.Dot(trialGradient, move) < 0.9 * expected;
                Accept(x);
                (value, length, hasMoved) = (reached, 3 * length, true);
                if (hasShrunk || !isStillSteep)
                {
                    break;
                }
            }
            else if (hasMoved)
            {
                break;
            }
            else
            {
                var parabola = -expected / (2 * (reached - value - expected));
                (length, hasShrunk) = (length * (parabola > 0.1 ? Math.Min(parabola, 0.5) : 0.1), true);
            }
        }

        return value;
    }

    [MethodImpl(Vectors.Hot)]
    private double Propose(ReadOnlySpan<double> x, double length)
    {
        for (var j = 0; j < x.Length; j++)
        {
            trial[j] = Math.Clamp(x[j] + (length * direction[j]), lower[j], upper[j]);
            move[j] = trial[j] - x[j];
        }

        return Vectors.Dot(gradient, move);
    }

    [MethodImpl(Vectors.Hot)]
    private void Accept(Span<double> x)
    {
        var change = gradient;
        for (var j = 0; j < x.Length; j++)
        {
            change[j] = move[j] == 0 ? 0 : trialGradient[j] - gradient[j];
        }

        var curvature = Vectors.Dot(move, change);
        if (curvature > 1e-8 * Math.Sqrt(Vectors.Dot(move, move) * Vectors.Dot(change, change)))
        {
            move.CopyTo(steps[pairs % Memory], 0);
            change.CopyTo(changes[pairs % Memory], 0);
            curvatures[pairs++ % Memory] = curvature;
        }

        trial.CopyTo(x);
        trialGradient.CopyTo(gradient, 0);
    }
}
