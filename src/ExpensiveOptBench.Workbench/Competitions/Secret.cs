using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Simulation;

namespace ExpensiveOptBench.Workbench.Competitions;

/// <summary>
/// The file that an organiser keeps until the final is over. With the practice study, it fixes all of the final's problems.
/// </summary>
internal sealed record Secret
{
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

    public long Seed => (long)Derive("seed");

    public static Secret New(Study practice, int anchorEvaluations)
    {
        var secret = new Secret
        {
            Key = RandomNumberGenerator.GetHexString(2 * KeyBytes, lowercase: true),
            AnchorEvaluations = anchorEvaluations,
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
            return secret is { AnchorEvaluations: > 0, Key.Length: 2 * KeyBytes } && secret.Key.All(char.IsAsciiHexDigit)
                ? secret
                : throw new InputException($"{path}: its key or its effort is damaged. {advice}");
        }
        catch (JsonException error)
        {
            throw new InputException($"{path}: not a competition's secret. {advice}", error);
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
        var content = new { Key, AnchorEvaluations, Hash, CoversImpliedFiles };
        file.Write(Encoding.UTF8.GetBytes(JsonSerializer.Serialize(content, Manifest.Json) + "\n"));
        file.Flush(flushToDisk: true);
    }

    /// <summary>Commits to the key, the effort and the study's terms. It tells nothing of the seed or the instances.</summary>
    public string HashWith(Study practice) => Convert.ToHexStringLower(Mac(
        FormattableString.Invariant($"commitment {AnchorEvaluations} {Terms.Of(practice)}")
        + (CoversImpliedFiles == true ? Terms.OfImpliedFiles(practice) : "")));

    /// <summary>Never 0, which is the standard instance.</summary>
    public ulong InstanceOf(string label) => 1 + Derive($"instance {label}");

    // 52 bits, so that any reader of JSON keeps the number exact.
    private ulong Derive(string purpose) => BinaryPrimitives.ReadUInt64BigEndian(Mac(purpose)) >> 12;

    private byte[] Mac(string message) => HMACSHA256.HashData(Convert.FromHexString(Key), Encoding.UTF8.GetBytes(message));
}
