namespace ExpensiveOptBench.Problems.Bbob;

/// <summary>One of COCO's 24 functions, of which any instance can be built.</summary>
/// <param name="Number">COCO's.</param>
/// <param name="Name">One word, fit for the name of a file.</param>
/// <param name="Build">Makes an instance's landscape.</param>
/// <param name="MixedFactor">What the mixed-integer suite multiplies its values by.</param>
internal sealed record Function(int Number, string Name, Func<Instance, Landscape> Build, double MixedFactor)
{
    public const int Count = 24;

    private static readonly Function[] All =
    [
        new(1, "Sphere", Separable.Sphere, 1),
        new(2, "Ellipsoid", Separable.Ellipsoid, 1e-3),
        new(3, "Rastrigin", Separable.Rastrigin, 0.1),
        new(4, "BuecheRastrigin", Separable.BuecheRastrigin, 0.1) { DrawsAs = 3 },
        new(5, "LinearSlope", Separable.LinearSlope, 1),
        new(6, "AttractiveSector", ModeratelyConditioned.AttractiveSector, 0.01),
        new(7, "StepEllipsoid", ModeratelyConditioned.StepEllipsoid, 1),
        new(8, "Rosenbrock", ModeratelyConditioned.Rosenbrock, 0.01),
        new(9, "RosenbrockRotated", ModeratelyConditioned.RotatedRosenbrock, 0.01),
        new(10, "EllipsoidRotated", instance => IllConditioned.Ellipsoid(instance, condition: 1e6), 1e-3),
        new(11, "Discus", IllConditioned.Discus, 0.01),
        new(12, "BentCigar", IllConditioned.BentCigar, 1e-4),
        new(13, "SharpRidge", IllConditioned.SharpRidge, 0.1),
        new(14, "DifferentPowers", IllConditioned.DifferentPowers, 1),
        new(15, "RastriginRotated", Multimodal.Rastrigin, 0.1),
        new(16, "Weierstrass", Multimodal.Weierstrass, 1),
        new(17, "Schaffers10", instance => Multimodal.Schaffer(instance, condition: 10), 10),
        new(18, "Schaffers1000", instance => Multimodal.Schaffer(instance, condition: 1000), 1) { DrawsAs = 17 },
        new(19, "GriewankRosenbrock", instance => Multimodal.GriewankRosenbrock(instance, height: 10), 10),
        new(20, "Schwefel", WeaklyStructured.Schwefel, 0.1),
        new(21, "Gallagher101", Gallagher.ManyPeaks, 1),
        new(22, "Gallagher21", Gallagher.FewPeaks, 1),
        new(23, "Katsuura", WeaklyStructured.Katsuura, 10),
        new(24, "LunacekBiRastrigin", WeaklyStructured.Lunacek, 0.1),
    ];

    public string Group => Number switch
    {
        <= 5 => "separable",
        <= 9 => "moderate conditioning",
        <= 14 => "ill-conditioned",
        <= 19 => "multimodal",
        _ => "weak structure",
    };

    /// <summary>The function whose random numbers it uses.</summary>
    private int DrawsAs { get; init; } = Number;

    public static Function Of(int number) => All[number - 1];

    public Instance Draw(int dimension, ulong instance) => new(DrawsAs, dimension, instance);
}
