namespace ExpensiveOptBench.Numerics;

/// <summary>The mean and spread of values that arrive one by one (Welford). Values near 1e±200 do no harm.</summary>
public sealed class RunningMoments
{
    // The sum of squared deviations is unit² squares: no value is ever squared in its own units.
    private double unit, squares;

    /// <summary>The number of values.</summary>
    public long Count { get; private set; }

    /// <summary>Their mean; 0 if there are none.</summary>
    public double Mean { get; private set; }

    /// <summary>Their sample standard deviation; 0 if there are fewer than two.</summary>
    public double StandardDeviation => Count < 2 ? 0 : unit * Math.Sqrt(squares / (Count - 1));

    /// <summary>The standard deviation of <see cref="Mean"/>; 0 if there are fewer than two values.</summary>
    public double StandardError => Count < 2 ? 0 : StandardDeviation / Math.Sqrt(Count);

    /// <summary>The square of <see cref="StandardDeviation"/>, which overflows if that is above 1e154.</summary>
    public double Variance => StandardDeviation * StandardDeviation;

    /// <summary>Takes in a finite value.</summary>
    public void Add(double value)
    {
        Count++;
        var halfDeviation = (value / 2) - (Mean / 2);
        Mean += halfDeviation / Count * 2;
        var size = Math.Abs(halfDeviation);
        if (Count == 1 || size == 0)
        {
            return;
        }

        if (size > unit)
        {
            (squares, unit) = (squares * (unit / size) * (unit / size), size);
        }

        squares += 4 * (size / unit) * (size / unit) * (Count - 1) / Count;
    }
}
