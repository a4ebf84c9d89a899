using System.Reflection;
using System.Text.Json;

namespace ExpensiveOptBench.Contracts;

/// <summary>The values that score 0 and 100, as <c>eob anchors</c> prints them.</summary>
/// <param name="Baseline">The median value of a random feasible point.</param>
/// <param name="Best">The best value known.</param>
public sealed record Anchors(double Baseline, double Best)
{
    /// <summary>Where <see cref="Best"/> was found.</summary>
    public Point? BestPoint { get; init; }

    /// <summary>For a threshold problem, whether the mean exceeds the target at each point of its grid.</summary>
    public IReadOnlyList<bool>? Region { get; init; }

    /// <summary>The anchors of a threshold problem, from the true region: the better constant guess scores 0.</summary>
    public static Anchors OfRegion(IReadOnlyList<bool> region)
    {
        var share = region.Count(above => above) / (double)region.Count;
        return new(Math.Min(share, 1 - share), 0) { Region = region };
    }

    /// <summary>Reads the output of <c>eob anchors</c>.</summary>
    /// <exception cref="InputException">The text is something else.</exception>
    public static Anchors Parse(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            var root = document.RootElement;
            return new(root.GetProperty("baseline").GetDouble(), root.GetProperty("best").GetDouble())
            {
                BestPoint = root.TryGetProperty("bestPoint", out var x)
                    ? Point.Of([.. x.EnumerateArray().Select(v => v.GetDouble())])
                    : null,
                Region = root.TryGetProperty("region", out var rows)
                    ? [.. rows.EnumerateArray().SelectMany(row => row.GetString() ?? "").Select(cell => cell == '1')]
                    : null,
            };
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException(
                "These are not anchors: \"baseline\" and \"best\" must be numbers. `eob anchors` makes them.",
                error);
        }
    }

    /// <summary>Reads the output of <c>eob anchors</c> from the embedded resource with this logical name.</summary>
    public static Anchors FromResource(Assembly assembly, string name)
    {
        using var reader = new StreamReader(
            assembly.GetManifestResourceStream(name)
                ?? throw new ArgumentException($"{assembly.GetName().Name} embeds no resource \"{name}\".", nameof(name)));
        return Parse(reader.ReadToEnd());
    }
}
