using ExpensiveOptBench.Optimisers.Continuous;

namespace ExpensiveOptBench.Optimisers.Tests;

public class EigenTests
{
    [Fact]
    public void The_second_difference_matrix_has_its_known_eigenvalues()
    {
        const int N = 12;
        var (values, _) = Decompose(Matrix(N, (i, j) => i == j ? 2 : i == j + 1 ? -1 : 0));
        Assert.All(values, (value, k) => Assert.Equal(2 - (2 * Math.Cos((k + 1) * Math.PI / (N + 1))), value, 1e-14));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1e-200)]
    [InlineData(7, 1e200)]
    [InlineData(30, 1)]
    public void Orthonormal_axes_and_their_values_rebuild_the_matrix(int n, double size)
    {
        var random = new RandomStream((ulong)n);
        Func<int, int, double>[] kinds =
        [
            (_, _) => random.NextDouble(-1, 1), (_, _) => 1, (_, _) => 0, (i, j) => i == j ? i % 2 : 0,
            (i, j) => random.NextDouble(-1, 1) * Math.Pow(10, -8.0 * (i + j) / n),
        ];
        foreach (var matrix in kinds.Select(entry => Matrix(n, (i, j) => size * entry(i, j))))
        {
            var (values, axes) = Decompose(matrix);

            Assert.Equal(values.Order(), values);
            Assert.All(from i in Enumerable.Range(0, n) from j in Enumerable.Range(0, i + 1) select (i, j), at =>
            {
                Assert.Equal(matrix[at.i][at.j], axes.Select((v, k) => values[k] * v[at.i] * v[at.j]).Sum(), 1e-13 * size);
                Assert.Equal(at.i == at.j ? 1 : 0, axes[at.i].Zip(axes[at.j], (a, b) => a * b).Sum(), 1e-13);
            });
        }
    }

    private static double[][] Matrix(int n, Func<int, int, double> entry) =>
        [.. Enumerable.Range(0, n).Select(i => Enumerable.Range(0, i + 1).Select(j => entry(i, j)).ToArray())];

    // Several plug-ins compile the type in, so its name alone is ambiguous here.
    private static (double[] Values, double[][] Axes) Decompose(double[][] matrix)
    {
        var type = typeof(CmaEs).Assembly.GetType("ExpensiveOptBench.Optimisers.SymmetricEigen")!;
        var eigen = type.GetMethod("Of")!.Invoke(null, [matrix]);
        return ((double[])type.GetProperty("Values")!.GetValue(eigen)!, (double[][])type.GetProperty("Axes")!.GetValue(eigen)!);
    }
}
