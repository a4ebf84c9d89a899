using System.Text.RegularExpressions;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>Reads a CSV column's last row.</summary>
internal sealed partial class ColumnReader(string column)
{
    /// <exception cref="InputException">There is no such number.</exception>
    public double Read(string text, string source)
    {
        var table = CsvTable.Parse(source, text, column);
        var row = table.Rows[^1];
        var cell = row.Text(column);
        if (table.Rows.Count > 1 && Has(table, row, Total()) && !Has(table, table.Rows[^2], Total()))
        {
            throw row.Error(
                $"the last row is a total, so \"{column}\" may mean it or the row above. Read either with a \"pattern\".");
        }

        // A program's 1.234 has decimals, unless the file shows that commas mark them. Then the table settles it, or refuses.
        var mayGroupThousands = Thousands().IsMatch(cell) && table.Rows.Any(other => Has(table, other, DecimalComma()));
        return !mayGroupThousands && PrintedNumber.Read(cell) is { } number ? number
            : cell.Any(char.IsDigit) ? row.Number(column)
            : throw row.Error(column, $"is {PrintedNumber.Complaint(cell)}.");
    }

    private static bool Has(CsvTable table, CsvRow row, Regex cell) => table.Columns.Any(name =>
    {
        try
        {
            return cell.IsMatch(row.Text(name));
        }
        catch (InputException)
        {
            // Several other columns have this name.
            return false;
        }
    });

    [GeneratedRegex(@"^(grand )?(totals?|sum):?$", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Total();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}\.[0-9]{3}$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"^[+-]?[0-9.]+,[0-9]+$")]
    private static partial Regex DecimalComma();
}
