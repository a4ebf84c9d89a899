using System.Globalization;
using System.Text;
using CsCheck;
using ExpensiveOptBench.Simulation;

namespace ExpensiveOptBench.Problems.Tests;

public sealed class CsvTableTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("day,total cost\n2020-01-31,1234.5\n2020-02-01,2\n")]
    [InlineData("Day ; TOTAL_COST\r\n31.01.2020;1.234,5\r\n01.02.2020;2")]
    [InlineData("day\ttotalCost\r1/31/2020\t1,234.50\r2/1/2020\t2.0\r")]
    [InlineData("sep=|\nday|total cost\n31 Jan 2020|1.2345e3\n1-Feb-20|\uFF12\n")]
    [InlineData("Costs, by day;;\n\"Draft\" export\n;;\nday;total cost;\n\n31/01/20;1\u00A0234,5;\n   \n01/02/20;2;\n;;\n")]
    [InlineData("\"total cost\", \"day\", note\n\"1234,5\", \"2020/01/31\",\"a\nb\"\n2, 20200201\n")]
    [InlineData("```csv\n,day,total cost\n0,43861,1234.5\n1,43862,+2\n```\n")]
    [InlineData("day,total cost\n2020-01-31T23:30:00-05:00,1'234.5\n\"February 1, 2020\",2\n")]
    public void A_file_as_people_save_it_gives_the_clean_values(string text)
    {
        var rows = Read(text, "day", "totalCost").Rows;

        Assert.Equal([new(2020, 1, 31), new DateOnly(2020, 2, 1)], rows.Select(row => row.Date("day")));
        Assert.Equal([1234.5, 2], rows.Select(row => row.Number("totalCost")));
    }

    [Theory]
    [InlineData(1251, "Север")]
    [InlineData(1253, "Αθήνα")]
    [InlineData(932, "東京")]
    [InlineData(936, "北京 1")]
    [InlineData(949, "서울")]
    public void Text_in_the_code_page_of_another_script_is_refused_only_where_it_is_used(int codePage, string name)
    {
        var row = RowIn(codePage, name);

        Assert.Equal(3, row.Number("size"));
        Assert.Matches(@"\.csv:2: .* column ""name"" .* UTF-8", Assert.Throws<InputException>(() => row.Text("name")).Message);
    }

    [Theory]
    [InlineData("Größe")]
    [InlineData("Conceição")]
    [InlineData("Þýðing")]
    [InlineData("«\u00A0Été\u00A0» ————")]
    public void Western_text_in_windows_1252_is_kept(string name) => Assert.Equal(name, RowIn(1252, name).Text("name"));

    [Theory]
    [InlineData("a,b\n1.5,2\n")]
    [InlineData("My points\n\na;b\n1,5;2\n3,5;4\n")]
    [InlineData("Title;;\na;b;\n1,5;2;\n")]
    [InlineData("a\tb\n1,5\t2\n")]
    public void The_header_is_found_when_no_column_is_required(string text)
    {
        var table = Read(text);

        Assert.Equal(["a", "b"], table.Columns);
        Assert.Equal(1.5, table.Rows[0].Number("a"));
    }

    [Theory]
    [InlineData("x,y\n1.234,1\n", 1.234)]
    [InlineData("x;y\n1.234;1\n0,5;1\n", 1234)]
    [InlineData("x;y\n1.234;1\n0.5;1\n", 1.234)]
    [InlineData("x;y\n1,234;0,125\n", 1.234)]
    [InlineData("x,y\n\"1,234\",0.5\n", 1234)]
    [InlineData("x\n0,125\n", 0.125)]
    public void Other_numbers_settle_the_decimal_mark(string text, double expected) =>
        Assert.Equal(expected, Read(text, "x").Rows[0].Number("x"));

    [Theory]
    [InlineData("x;y\n7;1\n1.234;1\n", ":3: \"1.234\" in column \"x\" is ambiguous")]
    [InlineData("x,y\n\"1,234\",1\n", ":2: \"1,234\" in column \"x\" is ambiguous")]
    [InlineData("x,y\n\n1,\"a\nb\"\n\n#N/A,1\n", ":6: \"#N/A\" in column \"x\" is not a number")]
    [InlineData("x,y\nNaN,1\n", ":2: \"NaN\" in column \"x\" is not a number")]
    [InlineData("x,y\n1e999,1\n", "is not a number")]
    [InlineData("x;y\n1,2,3;1\n", "is not a number")]
    [InlineData("y,x\n1\n", ":2: the empty cell in column \"x\"")]
    [InlineData("x,y\n0,5,1\n", ":2: the row has 3 cells")]
    [InlineData("x,y\n1,2\n3,\"4\n5,6\n", ":3: a quotation mark is not closed")]
    [InlineData("x,x\n1,2\n", ":1: several columns are called \"x\"")]
    [InlineData("Title\na,b\n1,2\n", ":2: no column is called \"x\". The header reads \"a, b\"")]
    [InlineData("x,y\n", "no rows below the header")]
    [InlineData(" \n", "the file is empty")]
    public void A_file_that_cannot_be_read_safely_is_refused_at_its_line(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text, "x").Rows.Sum(row => row.Number("x"))).Message);

    [Theory]
    [InlineData("t\n01/02/2020\n03/04/2020\n")]
    [InlineData("t\n01/02/2020\n13/01/2020\n01/13/2020\n")]
    public void Dates_whose_order_the_column_does_not_settle_are_refused(string text) => Assert.Contains(
        ":2: \"01/02/2020\" in column \"t\" is ambiguous",
        Assert.Throws<InputException>(() => Read(text, "t").Rows[0].Date("t")).Message);

    [Theory]
    [InlineData("2020-02-01 14:30")]
    [InlineData("2020-02-01T14:30:00.000Z")]
    [InlineData("2020-02-01T20:00:00+05:30")]
    [InlineData("2020-02-01 15:30:00+0100")]
    [InlineData("2020-02-01 14:30:00 UTC")]
    [InlineData("01.02.2020 14:30")]
    [InlineData("1 Feb 2020 2:30 PM")]
    [InlineData("43862.6041667")]
    public void Every_spelling_of_a_moment_gives_the_same_instant(string text) =>
        Assert.Equal(new DateTimeOffset(2020, 2, 1, 14, 30, 0, TimeSpan.Zero), Read($"t\n{text}\n", "t").Rows[0].Timestamp("t"));

    [Fact]
    public void A_whole_number_may_have_decimals_only_if_they_are_zero()
    {
        var rows = Read("n\n12.0\n12.5\n3e10\n", "n").Rows;

        Assert.Equal(12, rows[0].Integer("n"));
        Assert.Contains("not a whole number", Assert.Throws<InputException>(() => rows[1].Integer("n")).Message);
        Assert.Contains("too large", Assert.Throws<InputException>(() => rows[2].Integer("n")).Message);
    }

    [Fact]
    public void Columns_that_differ_only_in_case_stay_apart()
    {
        var row = Read("k,K\n1,2\n", "k", "K").Rows[0];

        Assert.Equal((1, 2), (row.Integer("k"), row.Integer("K")));
    }

    [Fact]
    public void Any_numbers_survive_a_decimal_comma() => Gen.Double[-1e9, 1e9].Array[1, 20].Sample(
        values =>
        {
            var lines = values.Prepend(0.5).Select(value => value.ToString(CultureInfo.InvariantCulture).Replace('.', ','));
            Assert.Equal(values, Read($"x;y\n{string.Join(";1\n", lines)}", "x").Rows.Skip(1).Select(row => row.Number("x")));
        },
        seed: "0000000000001",
        threads: 1);

    [Fact]
    public void Any_text_is_read_or_refused_with_a_message() => Gen.String[Gen.Char["x,;\t\"\n 1.-e:/"], 0, 40].Sample(
        text =>
        {
            var error = Record.Exception(() => Read("x" + text).Rows.Select(row => (row.Number("x"), row.Date("x"))).ToList());
            Assert.True(error is null or InputException, error?.ToString());
        },
        seed: "0000000000001",
        iter: 1000,
        threads: 1);

    private CsvTable Read(string text, params string[] required) => CsvTable.Read(scratch.Write("table.csv", text), required);

    private CsvRow RowIn(int codePage, string name)
    {
        var path = scratch.PathTo("legacy.csv");
        File.WriteAllBytes(path, CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes($"name,size\n{name},3\n"));
        return CsvTable.Read(path, "name", "size").Rows[0];
    }
}
