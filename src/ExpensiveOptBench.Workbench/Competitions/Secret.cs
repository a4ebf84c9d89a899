using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using ExpensiveOptBench.Results.Competitions;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Simulation;

namespace ExpensiveOptBench.Workbench.Competitions;

/// <summary>
/// The file that an organiser keeps until the final is over. With the practice study, it fixes all of the final's problems.
/// </summary>
internal sealed record Secret
{
    public const int MostInstances = 1000;

    private const int KeyBytes = 32;
    private const int LargestFile = 1 << 16;

    /// <summary>Random bytes, in hexadecimal.</summary>
    public required string Key { get; init; }

    /// <summary>
    /// The effort spent on the final's anchors. It is fixed here, so that it cannot be chosen to suit an entrant.
    /// </summary>
    public required int AnchorEvaluations { get; init; }

    /// <summary>The hash that was published.</summary>
    public string Hash { get; init; } = "";

    /// <summary>True if the hash covers <see cref="Terms.OfImpliedFiles"/>, which those of releases up to 0.2 do not.</summary>
    public bool? CoversImpliedFiles { get; init; }

    /// <summary>Of each problem, for the standing board. Null in a secret that fixes only a one-off final.</summary>
    public int? PublicInstances { get; init; }

    /// <summary>The same for the part that decides.</summary>
    public int? PrivateInstances { get; init; }

    public long Seed => (long)Derive("seed");

    private bool IsSound => this is { AnchorEvaluations: > 0, Key.Length: 2 * KeyBytes } && Key.All(char.IsAsciiHexDigit)
        && PublicInstances.HasValue == PrivateInstances.HasValue
        && new[] { PublicInstances, PrivateInstances }.All(count => count is null or (> 0 and <= MostInstances));

    public static Secret New(Study practice, int anchorEvaluations, int publicInstances, int privateInstances)
    {
        var secret = new Secret
        {
            Key = RandomNumberGenerator.GetHexString(2 * KeyBytes, lowercase: true),
            AnchorEvaluations = anchorEvaluations,
            PublicInstances = publicInstances,
            PrivateInstances = privateInstances,
            CoversImpliedFiles = Terms.OfImpliedFiles(practice).Length > 0 ? true : null,
        };
        return secret with { Hash = secret.HashWith(practice) };
    }

    public static Secret Read(string path)
    {
        const string advice = "Give the file that `eob competition commit` wrote.";
        try
        {
            var secret = JsonSerializer.Deserialize<Secret>(TextFile.Read(path, LargestFile), Manifest.Json);
            return secret is { IsSound: true }
                ? secret
                : throw new InputException($"{path}: its key, its effort or its numbers of instances are damaged. {advice}");
        }
        catch (JsonException error)
        {
            throw new InputException($"{path}: not a competition's secret. {advice}", error);
        }
    }

    public static bool IsIn(string path)
    {
        try
        {
            return new FileInfo(path).Length is > 0 and < LargestFile && Read(path) is not null;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Writes a new file that only its owner can read.</summary>
    public void Write(string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        using var file = new FileStream(path, options);
        var content = new { Key, AnchorEvaluations, PublicInstances, PrivateInstances, Hash, CoversImpliedFiles };
        file.Write(Encoding.UTF8.GetBytes(JsonSerializer.Serialize(content, Manifest.Json) + "\n"));
        file.Flush(flushToDisk: true);
    }

    /// <summary>Commits to the key, the effort, the parts and the study's terms. It gives no seed or instance away.</summary>
    public string HashWith(Study practice) => Convert.ToHexStringLower(Mac(
        FormattableString.Invariant($"commitment {AnchorEvaluations} {Terms.Of(practice)}")
        + (CoversImpliedFiles == true ? Terms.OfImpliedFiles(practice) : "")
        + (PublicInstances is null ? "" : FormattableString.Invariant($" public {PublicInstances} private {PrivateInstances}"))));

    /// <summary>Knowing one part's seed tells nothing of the other's.</summary>
    public long SeedOf(Part part) => (long)Derive($"{part.Name} seed");

    /// <summary>A part's instance of a practice problem, counted from 1.</summary>
    public ulong InstanceOf(string label, Part part, int place) =>
        1 + Derive(FormattableString.Invariant($"{part.Name} instance {place} {label}"));

    /// <summary>Never 0, which is the standard instance.</summary>
    public ulong InstanceOf(string label) => 1 + Derive($"instance {label}");

    // 52 bits, so that any reader of JSON keeps the number exact.
    private ulong Derive(string purpose) => BinaryPrimitives.ReadUInt64BigEndian(Mac(purpose)) >> 12;

    private byte[] Mac(string message) => HMACSHA256.HashData(Convert.FromHexString(Key), Encoding.UTF8.GetBytes(message));
}
