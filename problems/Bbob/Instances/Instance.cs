namespace ExpensiveOptBench.Problems.Bbob;

/// <summary>The random parts of one function: its optimum, its offset and its rotations.</summary>
/// <param name="function">The number under which the function draws them.</param>
/// <param name="dimension">The number of variables.</param>
/// <param name="number">COCO's number, where 0 means 1, or a greater one for a hidden instance.</param>
internal sealed class Instance(int function, int dimension, ulong number)
{
    /// <summary>Beyond this, COCO's seeds would soon pass the modulus of its generator.</summary>
    public const int LastOfCoco = 214_000;

    /// <summary>The stream of the outer rotation. A stream is named by its distance from the instance's seed.</summary>
    public const int OuterStream = 1_000_000;

    public int Dimension => dimension;

    /// <summary>Null for a hidden instance.</summary>
    public int? CocoNumber { get; } = number <= LastOfCoco ? Math.Max((int)number, 1) : null;

    // A hidden instance does not pass through COCO's generator, whose 2^31 seeds could all be tried.
    public double[] Uniforms(int count, int stream = 0)
    {
        if (CocoNumber is { } known)
        {
            return CocoGenerator.Uniforms(count, function + (10_000L * known) + stream);
        }

        var random = new RandomStream(number).Fork(function).Fork(stream);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];
    }

    public double[] Normals(int count, int stream = 0) => CocoGenerator.Normals(Uniforms(2 * count, stream));

    /// <summary>The least value: a Cauchy variate of scale 100, in hundredths, and at most 1,000 in size.</summary>
    public double Offset() => Math.Clamp(Transforms.Round(10_000 * Normals(1)[0] / Normals(1, 1)[0]) / 100, -1000, 1000);

    /// <summary>A point of a grid on [-4, 4), with no coordinate at 0, since some functions take their signs.</summary>
    public double[] Location(int stream = 0) =>
        Array.ConvertAll(Uniforms(dimension, stream), u => (8 * Math.Floor(1e4 * u) / 1e4) - 4 is not 0 and var x ? x : -1e-5);

    /// <summary>The rotation that COCO's papers mostly call R.</summary>
    public Matrix Outer() => Matrix.Orthonormalised(Normals(dimension * dimension, OuterStream), dimension);

    /// <summary>The rotation that they mostly call Q.</summary>
    public Matrix Inner() => Matrix.Orthonormalised(Normals(dimension * dimension), dimension);

    /// <summary>R Λ Q, which stretches a quadratic form to the given condition number.</summary>
    public Matrix Conditioning(double condition) => Outer().Times(Inner().ScaleRows(Stretches(condition)));

    /// <summary>The diagonal of Λ.</summary>
    public double[] Stretches(double condition) => Weights(Math.Sqrt(condition));

    /// <summary>One for each variable, growing by equal factors from 1 to <paramref name="last"/>.</summary>
    public double[] Weights(double last) =>
        [.. Enumerable.Range(0, dimension).Select(i => PortableMath.Pow(last, i / (dimension - 1.0)))];
}
