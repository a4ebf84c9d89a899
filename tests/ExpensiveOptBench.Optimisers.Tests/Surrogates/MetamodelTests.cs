using ExpensiveOptBench.Numerics;
using ExpensiveOptBench.Optimisers.Metamodel;

namespace ExpensiveOptBench.Optimisers.Tests;

public sealed class MetamodelTests
{
    [Fact]
    public void The_dual_form_predicts_what_recursive_least_squares_does()
    {
        const int Size = 1000;
        var (random, model) = (new RandomStream(1), new ReluExpansion(29, Size, 1e-8, new(2)));
        var inputs = LatinHypercube.Unit(29, 200, random);
        double[] values = [.. inputs.Select(x => x.Sum(v => Math.Sin(3 * v)))];
        var (c, p) = (new double[Size], new double[Size][]);
        for (var k = 0; k < Size; k++)
        {
            (p[k] = new double[Size])[k] = 1e8;
        }

        foreach (var (x, value, y) in inputs.Zip(values, Standardisation.Targets(values)))
        {
            model.Add(x, value);
            var z = model.Basis(x);
            var pz = Array.ConvertAll(p, row => Vectors.Dot(row, z));
            var gain = 1 / (1 + Vectors.Dot(z, pz));
            Vectors.Axpy(gain * (y - Vectors.Dot(z, c)), pz, c);
            for (var k = 0; k < Size; k++)
            {
                Vectors.Axpy(-gain * pz[k], pz, p[k]);
            }
        }

        Assert.All(
            LatinHypercube.Unit(29, 10, random),
            x => Assert.Equal(Vectors.Dot(model.Basis(x), c), model.Evaluate(x, new double[29]), 1e-8));
        FiniteDifferences.Confirm(model.Evaluate, inputs[0]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(30)]
    public void With_no_data_or_an_exact_cheap_model_the_metamodel_is_the_cheap_model(int count)
    {
        var model = new PhysicalMetamodel(2, new(0, 1), [.. Sites(count).Select(site => (site, site.Cheap, 1.0))]);
        Assert.Equal(7, model.Predict(new([0.3, 0.9], [0.3, 0.9], 7)), 1e-12);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(40)]
    public void The_metamodel_learns_a_scale_and_a_quadratic_correction(int count)
    {
        static double Truth(Site site) => (2 * site.Cheap) + 1 + (3 * site.Features[0] * site.Features[0]) - site.Features[1];
        var model = new PhysicalMetamodel(2, new(0, 1), [.. Sites(count).Select(site => (site, Truth(site), 1000.0))]);
        Assert.All(Sites(count < 6 ? count : 7), site => Assert.Equal(Truth(site), model.Predict(site), 1e-4));
    }

    private static IEnumerable<Site> Sites(int count) =>
        LatinHypercube.Unit(2, count, new(1)).Select(x => new Site(Point.Of(x), x, Math.Sin(9 * x[0] * x[1])));
}
