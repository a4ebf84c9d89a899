using ExpensiveOptBench.Results.Competitions;
using ExpensiveOptBench.Workbench.Auditing;

namespace ExpensiveOptBench.Workbench.Competitions;

/// <summary>Audits each results folder of a standing competition, and gathers the findings.</summary>
internal static class StandingAudit
{
    public static Findings Of(CompetitionFolder folder, Func<string, Findings> audit)
    {
        var record = folder.Read();
        var paths = record.Parts.SelectMany(part => folder.Finished(record, part), (_, results) => results.Path).ToList();
        var each = paths.ConvertAll(path => (Path: path, Found: audit(path)));
        var all = new Findings();
        all.Passed.AddRange(Gathered(found => found.Passed));
        all.Unchecked.AddRange(Gathered(found => found.Unchecked));
        all.Faults.AddRange(each.SelectMany(one => one.Found.Faults, (one, fault) => $"{one.Path}: {fault}"));
        foreach (var part in record.Parts)
        {
            (record.Closed is null ? all.Unchecked : all.Faults).AddRange(Missing(folder, record, part));
        }

        return all;

        IEnumerable<string> Gathered(Func<Findings, List<string>> kind) =>
            from one in each
            from finding in kind(one.Found)
            group one.Path by finding into same
            select (same.Count() == paths.Count ? "Every results folder" : string.Join(", ", same)) + $": {same.Key}";
    }

    public static IEnumerable<string> Missing(CompetitionFolder folder, CompetitionRecord record, Part part) =>
        folder.Unfinished(record, part).Select(path => $"{path}: the results are missing or unfinished.");
}
