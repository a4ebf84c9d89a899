using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Studies;
using ExpensiveOptBench.Workbench.Auditing;

namespace ExpensiveOptBench.Workbench.Competitions;

/// <summary>
/// The steps of a competition: commit to a secret, draw up the final, and check a final against the commitment.
/// </summary>
/// <param name="practice">The published study.</param>
/// <param name="secretPath">The secret's file.</param>
internal sealed class Competition(Study practice, string secretPath)
{
    public Study Practice => practice;

    public string SecretPath => secretPath;

    public int Workers { get; init; } = 1;

    public Action<string> Report { get; init; } = _ => { };

    /// <summary>The secret, with the hash to publish. It is made once, and never replaced.</summary>
    public Secret Commit(int anchorEvaluations, int publicInstances, int privateInstances)
    {
        if (!Path.Exists(secretPath))
        {
            Secret.New(practice, anchorEvaluations, publicInstances, privateInstances).Write(secretPath);
        }

        return Committed();
    }

    /// <summary>Writes the final beside the practice study, so that its paths hold, or brings its entries up to date.</summary>
    /// <returns>The file's path, and the labels of the entries.</returns>
    public (string Path, List<string> Entrants) WriteFinal(string entries)
    {
        var secret = Committed();
        var path = Path.ChangeExtension(practice.Definition.Path, null) + "-final.json";
        var (final, earlier) = (new Final(practice, secret), File.Exists(path) ? Earlier(path, secret) : null);
        var entrants = final.Enter(entries);
        final.FreezeAnchors(KeptAnchors.Of(earlier), Workers, Report);
        final.Resolve().Dispose();
        AtomicFile.Write(path, final.ToJson());
        return (path, entrants);
    }

    /// <summary>Whether stored results are those of the final that a published hash stands for.</summary>
    public Findings Check(Manifest results, string hash, bool trustAnchors)
    {
        var (secret, findings) = (Secret.Read(secretPath), new Findings());
        if (CheckHash(secret, hash, findings))
        {
            var final = new Final(practice, secret);
            final.FreezeAnchors(KeptAnchors.Of(trustAnchors ? results : null), Workers, Report);
            findings.UncheckedIf(
                secret.PublicInstances is not null,
                "This is the one-off final. If a standing competition was announced, its private part decides instead.");
            using var expected = final.Resolve();
            var isSame = findings.Check(
                "The final has the seed, problems, instances, budgets and limits that they fix.",
                () => Departures(results, expected));
            ConcludeAnchors(findings, trustAnchors, isSame);
        }

        return findings;
    }

    public static void ConcludeAnchors(Findings findings, bool wereTrusted, bool areSame)
    {
        findings.UncheckedIf(wereTrusted, "The anchors were taken on trust.");
        if (areSame && !wereTrusted)
        {
            findings.Passed.Add("The anchors match those that the secret and the study give when they are worked out again.");
        }
    }

    public bool CheckHash(Secret secret, string hash, Findings findings) =>
        findings.Check("The secret and the practice study give the published hash.", () =>
            secret.HashWith(practice) is var found && found.Equals(hash.Trim(), StringComparison.OrdinalIgnoreCase)
                ? []
                : [$"{secretPath} and {practice.Definition.Path} give the hash {found}: not what was committed to."]);

    /// <summary>How stored results differ from the study that the commitment fixes, whoever entered.</summary>
    public static List<string> Departures(Manifest results, Study expected)
    {
        // An earlier release may have worked the anchors out, whichever ran the final.
        var comparison = new ManifestComparison("the commitment fixes") { AllowsRounding = true };
        var written = results.Study is { } study ? SourceNode.Of(study).Member("limits")?.Value : null;
        return
        [
            .. comparison.OfProblems(results, expected.ManifestUnder(results.Rules)),
            .. comparison.Of("", new { Limits = written }, new { Limits = expected.Definition.Root.Member("limits")?.Value }),
        ];
    }

    // Only its problems are set up, since an entry that it names may have been withdrawn.
    private Manifest Earlier(string path, Secret secret)
    {
        using var study = new StudyDefinition(StudyFile.Read(path), path, practice.Definition.Catalogue.BuiltInFolder);
        var problems = study.File.Problems.Select(choice => study.Problem(choice)?.Entry).OfType<ProblemEntry>();
        return study.File.Seed == secret.Seed
            ? practice.Manifest with { Problems = [.. problems] }
            : throw new InputException($"{path}: is not the final of this secret, so it is left alone. Move it away.");
    }

    public Secret Committed()
    {
        var secret = Secret.Read(secretPath);
        return secret.HashWith(practice) == secret.Hash
            ? secret
            : throw new InputException(
                $"{practice.Definition.Path}: its problems, budgets, repeats, limits or scoring are not those that {secretPath} "
                + "was committed with. Undo the change, or commit to a new secret and publish the new hash.");
    }
}
