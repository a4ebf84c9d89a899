using ExpensiveOptBench.Runner.Searching;

namespace ExpensiveOptBench.Runner.Tests;

/// <summary>
/// Stored studies resume only while these numbers hold. They come from the published algorithms, run in Python.
/// </summary>
public sealed class RandomnessTests
{
    [Fact]
    public void The_generator_is_xoshiro256_plus_plus_seeded_by_SplitMix64()
    {
        var stream = new RandomStream(42);
        Assert.Equal(
            [15021278609987233951UL, 5881210131331364753UL, 18149643915985481100UL],
            Enumerable.Range(0, 3).Select(_ => stream.NextUInt64()));
    }

    [Fact]
    public void Keys_are_a_fixed_hash_of_names() => Assert.Equal(17182008649021101410UL, new Seeds(2021, "hospital", 3).Search);

    [Fact]
    public void A_source_continues_its_own_stream_whatever_the_others_draw()
    {
        RandomStreams one = new(5),
            other = new(5);
        other["service"].NextDouble();

        var first = one["arrivals"].NextDouble();
        Assert.Equal(first, other["arrivals"].NextDouble());
        Assert.NotEqual(first, one["arrivals"].NextDouble());
    }

    [Fact]
    public void Neighbouring_replications_give_independent_standard_normals()
    {
        double[] z =
        [
            .. Enumerable.Range(0, 40_000).Select(n => new RandomStreams(StreamKey.Derive(1, n))["noise"].NextNormal()),
        ];

        Assert.Equal(0, z.Average(), 0.02);
        Assert.Equal(1, z.Average(value => value * value), 0.03);
        Assert.Equal(0, z.Zip(z.Skip(1), (a, b) => a * b).Average(), 0.02);
    }
}
