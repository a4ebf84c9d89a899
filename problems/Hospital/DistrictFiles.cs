using static System.FormattableString;

namespace ExpensiveOptBench.Problems.Hospital;

/// <summary>Reads a district from a table of cases and a table of beds.</summary>
internal static class DistrictFiles
{
    private const int MaxCases = 20_000_000;
    private const int MaxDays = 3660;

    // Hardly a patient is still in a bed this long after infection, so older cases leave nothing to calibrate.
    private const int DaysOfEffect = 60;

    private static readonly string[] CaseColumns = ["date", "age", "sex", "cases"];
    private static readonly string[] BedColumns = ["date", "intensive", "ventilated"];

    public static District BuiltIn() =>
        Combine(Embedded("district-cases.csv", CaseColumns), Embedded("district-beds.csv", BedColumns));

    public static District Read(string cases, string beds) =>
        Combine(CsvTable.Read(cases, CaseColumns), CsvTable.Read(beds, BedColumns));

    private static CsvTable Embedded(string name, string[] columns)
    {
        using var reader = new StreamReader(typeof(DistrictFiles).Assembly.GetManifestResourceStream(name)!);
        return CsvTable.Parse(name, reader.ReadToEnd(), columns);
    }

    private static District Combine(CsvTable caseTable, CsvTable bedTable)
    {
        var cases = caseTable.Rows.Select(
            row => (Day: Day(row), Group: new RiskGroup(Age(row), IsMale(row)), Cases: Cases(row))).ToList();
        var beds = ReadBeds(bedTable);
        if (cases.Sum(row => (long)row.Cases) > MaxCases)
        {
            throw new InputException(Invariant(
                $"{caseTable.Path}: over {MaxCases:N0} cases. Give new cases per day, not running totals, or a smaller area."));
        }

        var (first, last) = (Math.Min(cases.Min(row => row.Day), beds.Min(count => count.Day)), beds.Max(count => count.Day));
        if (last - first > MaxDays)
        {
            throw new InputException(Invariant(
                $"{caseTable.Path}, {bedTable.Path}: {Iso(first)} to {Iso(last)} is over {MaxDays:N0} days. Check the years."));
        }

        if (!cases.Exists(row => row.Cases > 0 && row.Day < last))
        {
            throw new InputException(
                $"{caseTable.Path}: no case before {Iso(last)}, the last day of {bedTable.Path}. Give files for one period.");
        }

        var firstCount = beds.Min(count => count.Day);
        if (cases.Where(row => row.Cases > 0 && row.Day < last).Max(row => row.Day) is var latest
            && firstCount - latest > DaysOfEffect)
        {
            throw new InputException(
                $"{caseTable.Path}: the last case that counts is on {Iso(latest)}, but {bedTable.Path} starts "
                + Invariant($"{firstCount - latest} days later, on {Iso(firstCount)}. Give files for one period."));
        }

        return new(
            cases.Select(row => row with { Day = row.Day - first }),
            beds.Select(count => count with { Day = count.Day - first }));
    }

    private static List<BedCount> ReadBeds(CsvTable table)
    {
        Dictionary<int, int> lines = [];
        if (table.Rows.FirstOrDefault(row => !lines.TryAdd(Day(row), row.Line)) is { } repeat)
        {
            throw repeat.Error("date", Invariant($"is also on line {lines[Day(repeat)]}. Keep one row for each day."));
        }

        return table.Rows.Count > 1
            ? [.. table.Rows.Select(row => new BedCount(Day(row), Beds(row, "intensive"), Beds(row, "ventilated")))]
            : throw table.Rows[0].Error("there is only one day of bed counts. Give at least two.");
    }

    private static int Day(CsvRow row) => row.Date("date").DayNumber;

    private static string Iso(int day) => Invariant($"{DateOnly.FromDayNumber(day):O}");

    private static int Cases(CsvRow row) => row.Integer("cases") is >= 0 and var cases
        ? cases
        : throw row.Error("cases", "is negative. Subtract a correction from the day that it corrects.");

    private static double Beds(CsvRow row, string column) => row.Number(column) is >= 0 and <= MaxCases and var beds
        ? beds
        : throw row.Error(column, "is not a possible count of beds. Remove the row if the count is unknown.");

    // The bands are the Robert Koch Institute's.
    private static double Age(CsvRow row) => row.Text("age").ToUpperInvariant() switch
    {
        "A00-A04" => 2,
        "A05-A14" => 10,
        "A15-A34" => 25,
        "A35-A59" or "UNKNOWN" or "UNBEKANNT" or "" => 47,
        "A60-A79" => 70,
        "A80+" => 90,
        var text when text.All(letter => char.IsDigit(letter) || letter is '.' or ',' or 'E' or '+')
            && char.IsDigit(text[^1]) && row.Number("age") is <= 130 and var years => years,
        _ => throw row.Error(
            "age", "is not an age. Give 0 to 130 years, A00-A04, A05-A14, A15-A34, A35-A59, A60-A79, A80+ or unknown."),
    };

    private static bool IsMale(CsvRow row) => row.Text("sex").ToUpperInvariant() switch
    {
        "M" or "MALE" or "MÄNNLICH" => true,
        "F" or "W" or "FEMALE" or "WEIBLICH" or "D" or "DIVERS" or "UNKNOWN" or "UNBEKANNT" or "" => false,
        _ => throw row.Error("sex", "is not known. Give M, F, W or unknown."),
    };
}
