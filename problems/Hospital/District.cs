namespace ExpensiveOptBench.Problems.Hospital;

internal readonly record struct RiskGroup(double Age, bool IsMale);

/// <summary>The cases of one risk group on one day.</summary>
internal readonly record struct Cohort(int Day, int Group, int Cases);

/// <summary>The beds in use on one day. Intensive beds do not include ventilated ones.</summary>
internal readonly record struct BedCount(int Day, double Intensive, double Ventilated);

/// <summary>A district's infections, and the occupancy that the model should reproduce. Days count from 0.</summary>
internal sealed class District
{
    /// <summary>Merges and sorts the rows, so that their order and grouping cannot change a result.</summary>
    public District(IEnumerable<(int Day, RiskGroup Group, int Cases)> cases, IEnumerable<BedCount> beds)
    {
        Beds = [.. beds.OrderBy(count => count.Day)];
        var rows = cases.Where(row => row.Cases > 0 && row.Day <= LastDay).ToList();
        Groups = [.. rows.Select(row => row.Group).Distinct().OrderBy(group => group.Age).ThenBy(group => group.IsMale)];
        var indices = Groups.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        Cohorts = [.. rows
            .GroupBy(row => (row.Day, Group: indices[row.Group]), row => row.Cases)
            .OrderBy(cohort => cohort.Key)
            .Select(cohort => new Cohort(cohort.Key.Day, cohort.Key.Group, cohort.Sum()))];
    }

    public RiskGroup[] Groups { get; }

    public Cohort[] Cohorts { get; }

    public BedCount[] Beds { get; }

    /// <summary>The first day with a bed count.</summary>
    public int FirstDay => Beds[0].Day;

    /// <summary>The last day with a bed count.</summary>
    public int LastDay => Beds[^1].Day;
}
