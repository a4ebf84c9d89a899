using System.Globalization;
using ExpensiveOptBench.Problems.Bbob;

namespace ExpensiveOptBench.Problems.Tests;

/// <summary>Every expected value here was given by COCO 2.8.2 (numbbo/coco-experiment, BSD 3-clause).</summary>
public sealed class CocoAgreementTests
{
    [Theory, Long]
    [InlineData("bbob")]
    [InlineData("bbob-mixint")]
    [InlineData("bbob-noisy")]
    public void Every_reference_value_is_matched(string suite)
    {
        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
        var rows = File.ReadLines(Prerequisite.OutsideData("bbob/reference.csv"))
            .Select(line => line.Split(',')).Where(row => row[0] == suite).ToList();

        Assert.Equal(Coco.Functions(suite), rows.Select(row => (int)Number(row[1])).Distinct().Order());
        Assert.All(rows, row =>
        {
            var problem = Coco.Problem(suite, (int)Number(row[1]), (int)Number(row[3]), (ulong)Number(row[2]));
            var point = Point.Of([.. row[4].Split(' ').Select(Number)]);
            Coco.AssertAgree([Number(row[5])], Coco.Observations(problem, point).Take(1));
        });
    }

    [Fact]
    public void The_generators_give_the_same_numbers()
    {
        Coco.AssertAgree([0.415999356850981, 0.0919648907575593, 0.756410485951421], CocoGenerator.Uniforms(3, 1));
        Coco.AssertAgree([0.53163354496082, 0.355405211148507], new Instance(1, 2, 1).Uniforms(2));
        Coco.AssertAgree([-0.947470448558951, -0.0824469834580787], new Instance(1, 2, 1).Normals(2));
    }

    [Fact]
    public void A_rotation_has_the_same_rows()
    {
        var transposed = new Instance(1, 3, 1).Inner().Transposed();

        Coco.AssertAgree([0.500464277029148, 0.367996565441644, 0.783654282985072], transposed.Times([1, 0, 0]));
        Coco.AssertAgree([0.865694647891826, -0.223590355584463, -0.447861730337679], transposed.Times([0, 1, 0]));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void The_first_instance_has_the_same_least_values(ulong instance) => Assert.Equal(
        [
            79.48, -209.88, -462.09, -462.09, -9.21, 35.9, 92.94, 149.15, 123.83, -54.94, 76.27, -621.11,
            29.97, -52.35, 1000, 71.35, -16.94, -16.94, -102.55, -546.5, 40.78, -1000, 6.87, 102.61,
        ],
        Coco.Functions("bbob").Select(function => Coco.Problem("bbob", function, 2, instance).Info.Anchors!.Best));

    [Theory]
    [InlineData("bbob", 1, new[] { 0.2528, -1.1568 })]
    [InlineData("bbob", 9, new[] { -0.030060858346, 0.706467511493 })]
    [InlineData("bbob", 21, new[] { -2.514876506531, -1.787476560933 })]
    [InlineData("bbob", 22, new[] { 1.349539750512, 0.718550625964 })]
    [InlineData("bbob-mixint", 1, new[] { 1, 1, 3, 12, -2.6808 })]
    public void The_optimum_lies_at_the_same_point(string suite, int function, double[] optimum) =>
        Coco.AssertAgree(optimum, Coco.Problem(suite, function, optimum.Length).Info.Anchors!.BestPoint!);

    [Fact]
    public void Cauchy_noise_has_the_same_outlier() => Coco.AssertAgree(
        [1080.8820940901, 1080.8820940901, 1080.8820940901, 1079.51018790998, 1080.8820940901],
        Coco.Observations(Coco.Problem("bbob-noisy", 109, 2), Point.Of(0, 0)).Take(5));
}
