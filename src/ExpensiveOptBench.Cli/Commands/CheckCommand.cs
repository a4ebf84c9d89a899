using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Workbench.Conformance;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class CheckCommand : Command
{
    private readonly Argument<string> path = new("path")
    {
        Description = "A plug-in's DLL, a folder above it, or a study file whose entries to check.",
    };
    private readonly Option<string[]> only = new("--only")
    {
        Description = "Check only this id or label. May be repeated.",
        HelpName = "id",
    };
    private readonly Option<int> seconds = CommonOptions.Count(
        "--seconds",
        "The time allowed for each check.",
        120,
        most: 2_000_000);

    public CheckCommand()
        : base("check", "Test plug-ins against the contract, and explain each failure.")
    {
        Add(path);
        Array.ForEach<Option>([only, seconds], Add);
        SetAction(Run);
    }

    private static IEnumerable<CheckStatus> Report(ConformanceSuite suite, int seconds)
    {
        Terminal.Print(suite.Subject);
        foreach (var check in suite.Checks)
        {
            var result = check.Run(TimeSpan.FromSeconds(seconds));
            var (verdict, explanation) = result
                ?? CheckResult.Of($"It has not returned after {seconds} s. Look for an endless loop, or raise --seconds.");
            Terminal.Print(
                verdict switch
                {
                    CheckStatus.Passed => $"  ok       {check.Name}",
                    CheckStatus.Skipped => $"  skipped  {check.Name}: {explanation}",
                    _ => $"  FAILED   {check.Name}: {explanation}",
                });
            yield return verdict;
            if (result is null)
            {
                yield break;
            }
        }
    }

    private int Run(ParseResult parsed)
    {
        var (given, wanted) = (parsed.GetRequiredValue(path), parsed.GetValue(only) ?? []);
        using var study = given.EndsWith(".json", StringComparison.OrdinalIgnoreCase) ? CommonOptions.LoadStudy(given) : null;
        study?.Definition.RequireSandbox();
        var catalogue = new PluginCatalogue();
        var found = study is null ? catalogue.Add(InputFiles.FullPath(".", given)) : [];
        var suites = (
            study is null ? found.Select(plugin => ConformanceSuite.Of(plugin, catalogue)) : ConformanceSuite.Of(study.Definition)
        )
            .Where(suite => wanted.Length == 0 || wanted.Any(suite.IsOf))
            .ToList();
        if (suites.Count == 0)
        {
            throw new InputException(
                found.Count == 0 && study is null
                    ? string.Join('\n', catalogue.Warnings)
                    : $"{given}: holds none of {string.Join(", ", wanted)}.");
        }

        Terminal.Warn(catalogue.Warnings);
        var verdicts = suites.SelectMany(suite => Report(suite, parsed.GetValue(seconds))).ToLookup(verdict => verdict);
        Terminal.Print(
            $"{verdicts[CheckStatus.Passed].Count()} passed, {verdicts[CheckStatus.Failed].Count()} failed, "
                + $"{verdicts[CheckStatus.Skipped].Count()} skipped");
        return verdicts.Contains(CheckStatus.Failed) ? ExitCode.Failed : ExitCode.Done;
    }
}
