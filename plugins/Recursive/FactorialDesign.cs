using System.Numerics;

namespace ExpensiveOptBench.Optimisers.Recursive;

/// <summary>
/// Two-level designs in which no main effect is confounded with another, or with an interaction of two: full up to three
/// factors, and beyond that the smallest regular fraction of resolution IV or more.
/// </summary>
internal static class FactorialDesign
{
    public static int Corners(int factors) => (int)BitOperations.RoundUpToPowerOf2((uint)(2 * factors));

    /// <summary>The most factors that a design of at most so many corners can hold.</summary>
    public static int Factors(int corners) => 1 << (BitOperations.Log2((uint)corners) - 1);

    /// <summary>For each corner, whether each factor is at its high level.</summary>
    public static bool[][] Of(int factors)
    {
        var corners = Corners(factors);
        var words = Words(factors, corners);
        return [.. Enumerable.Range(0, corners).Select(corner => words.Select(word => IsOdd(word & corner)).ToArray())];
    }

    // Each factor is a product of basic ones, and a word has a bit for each. Three words of odd length never multiply to the
    // identity, which is resolution IV; a half fraction does better still with the longest word.
    private static int[] Words(int factors, int corners)
    {
        var basic = Enumerable.Range(0, BitOperations.Log2((uint)corners)).Select(bit => 1 << bit).ToArray();
        return factors == basic.Length + 1
            ? [.. basic, corners - 1]
            : [.. basic.Union(Enumerable.Range(1, corners - 1).Where(IsOdd).Reverse()).Take(factors)];
    }

    private static bool IsOdd(int word) => BitOperations.PopCount((uint)word) % 2 == 1;
}
