using CsCheck;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Tests;

public sealed class LinearAlgebraTests
{
    private static readonly Gen<(int Size, ulong Seed)> Cases = Gen.Select(Gen.Int[1, 45], Gen.ULong);

    [Fact]
    public void Vector_loops_match_plain_loops_at_every_length() => Cases.Sample(
        (n, seed) =>
        {
            var random = new RandomStream(seed);
            var (x, y) = (Draw(n, random), Draw(n, random));
            Assert.Equal(x.Zip(y, (a, b) => a * b).Sum(), Vectors.Dot(x, y), 1e-12);
            Assert.Equal(x.Zip(y, (a, b) => (a - b) * (a - b)).Sum(), Vectors.SquaredDistance(x, y), 1e-12);

            var (weights, rows) = (Draw(7, random), Draw(7 * (n + 2), random));
            var expected = y.Select((value, i) => value + weights.Select((w, k) => w * rows[(k * (n + 2)) + i]).Sum()).ToArray();
            Vectors.AddRows(weights, rows, n + 2, y);
            Assert.Equal(expected, y, (a, b) => Math.Abs(a - b) < 1e-12);
        },
        threads: 1);

    [Theory]
    [InlineData(32, 5)]
    [InlineData(64, 16)]
    [InlineData(96, 37)]
    public void Rows_of_whole_stretches_add_up_as_in_a_plain_loop(int length, int count)
    {
        var random = new RandomStream(1);
        var (y, weights, rows) = (Draw(length, random), Draw(count, random), Draw(((count - 1) * 100) + length, random));
        var expected = y.Select((value, i) => value + weights.Select((w, k) => w * rows[(k * 100) + i]).Sum()).ToArray();

        Vectors.AddRows(weights, rows, 100, y);

        Assert.Equal(expected, y, (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Throws<ArgumentOutOfRangeException>(() => Vectors.AddRows(weights, rows.AsSpan(1), 100, y));
    }

    [Fact]
    public void Vectors_of_unequal_length_are_refused() => Assert.Throws<ArgumentException>(() => Vectors.Dot([1, 2], [1]));

    [Fact]
    public void Solving_and_inverting_undo_the_matrix() => Cases.Sample(
        (n, seed) =>
        {
            var random = new RandomStream(seed);
            var roots = Enumerable.Range(0, n).Select(_ => Draw(n + 5, random)).ToArray();
            var matrix = roots.Select(a => roots.Select(b => Vectors.Dot(a, b)).ToArray()).ToArray();
            var factor = new Cholesky();
            Assert.All(Enumerable.Range(0, n), i => Assert.True(factor.Append(matrix[i].AsSpan(0, i + 1))));

            var (x, inverse) = (Draw(n, random), new double[n * n]);
            var b = matrix.Select(row => Vectors.Dot(row, x)).ToArray();
            factor.Invert(inverse);
            Assert.Equal(x, inverse.Chunk(n).Select(row => Vectors.Dot(row, b)), (p, q) => Math.Abs(p - q) < 1e-8);
            factor.Solve(b);
            Assert.Equal(x, b, (p, q) => Math.Abs(p - q) < 1e-8);
        },
        threads: 1);

    [Fact]
    public void A_textbook_matrix_has_its_known_factor_and_determinant()
    {
        var factor = new Cholesky();
        factor.Append([4]);
        factor.Append([12, 37]);
        factor.Append([-16, -43, 98]);
        Assert.Equal([-8, 5, 3], factor.Row(2).ToArray());
        Assert.Equal(Math.Log(36), factor.LogDeterminant, 1e-12);
    }

    [Fact]
    public void A_repeated_row_is_reported_and_leaves_the_factor_usable()
    {
        var factor = new Cholesky();
        factor.Append([1]);
        Assert.False(factor.Append([1, 1]));
        double[] b = [2, 2];
        factor.Solve(b);
        Assert.Equal(2, b[0] + b[1], 1e-6);
    }

    private static double[] Draw(int count, RandomStream random) =>
        [.. Enumerable.Range(0, count).Select(_ => random.NextNormal())];
}
