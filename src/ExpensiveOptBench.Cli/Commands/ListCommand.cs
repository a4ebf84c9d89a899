using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Workbench.Authoring;
using ExpensiveOptBench.Workbench.Probing;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class ListCommand : Command
{
    private readonly Argument<string?> id = new("id")
    {
        Description = "Show this plug-in's variables and options, or this suite's problems.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string[]> plugins = CommonOptions.Plugins();
    private readonly Option<string> format = CommonOptions.Format("table", "json");

    public ListCommand()
        : base("list", "Show the problems, suites and optimisers, or all about one of them.")
    {
        Add(id);
        Array.ForEach<Option>([plugins, format], Add);
        SetAction(Run);
    }

    private static PluginListing Describe(Plugin plugin, string[] paths)
    {
        var listing = PluginListing.Of(plugin);
        if (plugin.Kind != PluginKind.Problem || listing.Options.Any(option => option.Required && !option.Name.Contains('.')))
        {
            return listing;
        }

        try
        {
            using var probe = ProblemProbe.Named(plugin.Id, [], 0, paths);
            return listing.With(probe.Setup);
        }
        catch (InputException error)
        {
            Terminal.Warn([error.Message]);
            return listing;
        }
    }

    private static void PrintDetails(PluginListing plugin)
    {
        Terminal.Print($"{plugin.Id} {plugin.Version}: {plugin.Summary}");
        (string Name, IEnumerable<string?>? Parts)[] facts =
        [
            ("needs", plugin.Needs),
            ("goal", [plugin.Goal]),
            ("budget", [plugin.Budget is { } budget ? $"{budget}" : null]),
            ("fidelities", plugin.Fidelities?.Select(fidelity => $"{fidelity.Name} (cost {fidelity.Cost})")),
            ("outputs", plugin.Outputs),
            (
                "constraints",
                plugin.LinearConstraints?.Concat(
                    plugin.StochasticConstraints!.Select(limit =>
                        $"mean {limit.Output} {(limit.AtLeast ? ">=" : "<=")} {limit.Limit}"))),
            (
                "anchors",
                [
                    plugin.Anchors is { } anchors
                        ? $"baseline {Terminal.Number(anchors.Baseline)}, best {Terminal.Number(anchors.Best)}"
                        : null,
                ]),
            ("instances", [plugin.HasInstances == true ? "others can be drawn with \"instance\"" : null]),
        ];
        PrintSection(
            null,
            facts.Select(fact => new[] { fact.Name, string.Join(", ", fact.Parts ?? []) }).Where(row => row[1].Length > 0));
        PrintSection(
            "Variables",
            (plugin.Variables ?? []).Select(variable =>
                new[]
                {
                    variable.Name,
                    variable.Type,
                    Range(variable),
                    $"start {plugin.Start![variable.Name]}{Conditions(variable)}",
                }));
        PrintSection("Options", plugin.Options.SelectMany(Lines).Select(line => new[] { line }));
    }

    private static string Range(VariableEntry variable) => variable switch
    {
        { Choices: { } choices } => string.Join(", ", choices),
        { Levels: { } levels } => string.Join(", ", levels),
        { Step: { } step } => $"{variable.Min} to {variable.Max}, step {step}",
        _ => $"{variable.Min} to {variable.Max}{(variable.Scale == "log" ? ", log" : "")}",
    };

    private static string Conditions(VariableEntry variable) => variable.When is { } when
        ? $", when {string.Join(" and ", when.Select(parent => $"{parent.Key} is {string.Join(" or ", parent.Value)}"))}"
        : "";

    private static IEnumerable<string> Lines(OptionListing option)
    {
        var fallback = option.Required ? "; required" : option.Default is { } value ? $"; default {value.GetRawText()}" : "";
        yield return $"{option.Name}: {option.Type}{fallback}";
        if (option.Description.Length > 0)
        {
            yield return $"    {option.Description}";
        }
    }

    private static void PrintSection(string? title, IEnumerable<string[]> rows)
    {
        if (rows.ToList() is [_, ..] all)
        {
            Terminal.Data.WriteLine(title is null ? "" : $"\n{title}");
            Terminal.PrintColumns(all, "  ");
        }
    }

    private int Run(ParseResult parsed)
    {
        var (wanted, paths, json) = (parsed.GetValue(id), parsed.GetValue(plugins) ?? [], parsed.GetValue(format) == "json");
        var catalogue = PluginCatalogue.With(paths);
        List<Plugin> all = [.. catalogue.All(PluginKind.Problem), .. catalogue.All(PluginKind.Optimiser)];
        var chosen = catalogue.Loadable(all.Where(plugin => (wanted ?? plugin.Id) == plugin.Id));
        Terminal.Warn(catalogue.Warnings);
        var suites = catalogue.Suites.Where(suite => (wanted ?? suite.Id) == suite.Id).ToList();
        if (wanted is not null && chosen.Count + suites.Count == 0)
        {
            var ids = all.Select(plugin => plugin.Id).Concat(catalogue.Suites.Select(suite => suite.Id)).Except([wanted]);
            throw new InputException(
                $"\"{wanted}\" was not found.{Diagnostics.Suggest(wanted, ids)} `eob list` shows all {all.Count}.");
        }

        var listed = chosen.ToLookup(
            plugin => plugin.Kind,
            plugin => json || wanted is not null ? Describe(plugin, paths) : PluginListing.Of(plugin));
        var described = suites.Select(suite => SuiteListing.Of(suite, catalogue));
        if (json)
        {
            var (problems, optimisers) = (listed[PluginKind.Problem], listed[PluginKind.Optimiser]);
            Terminal.Data.WriteLine(JsonSerializer.Serialize(new { problems, optimisers, Suites = described }, Manifest.Json));
        }
        else if (wanted is not null)
        {
            foreach (var (n, kind) in listed.Index())
            {
                if (listed.Count > 1)
                {
                    Terminal.Data.WriteLine($"{(n > 0 ? "\n" : "")}The {Plugin.Noun(kind.Key)} of this name:");
                }

                kind.ToList().ForEach(PrintDetails);
            }

            foreach (var suite in described)
            {
                Terminal.Print($"{(chosen.Count > 0 ? "\n" : "")}The suite {suite.Id} {suite.Version}: {suite.Summary}");
                PrintSection($"Its {suite.Problems.Count} problems", suite.Problems.Select(label => new[] { label }));
            }
        }
        else
        {
            Terminal.Print("`eob list ID` shows a plug-in's variables and options.");
            PrintSection("Problems", listed[PluginKind.Problem].Select(plugin => new[] { plugin.Id, plugin.Summary }));
            PrintSection("Suites", suites.Select(suite => new[] { suite.Id, suite.Summary }));
            PrintSection("Optimisers", listed[PluginKind.Optimiser].Select(plugin => new[] { plugin.Id, plugin.Summary }));
        }

        return ExitCode.Done;
    }
}
