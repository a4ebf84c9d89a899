using System.Globalization;
using ExpensiveOptBench.Problems.Command;

namespace ExpensiveOptBench.Problems.Tests;

public sealed class ReadingTests
{
    [Theory]
    [InlineData("  0.100000D+04", 1000)]
    [InlineData("-1.5d-2", -0.015)]
    [InlineData("2.5Q+0002", 250)]
    [InlineData("0.1+100", 1e99)]
    [InlineData("-0.25-101", -2.5e-102)]
    [InlineData(".5", 0.5)]
    [InlineData("[1] 3.5", 3.5)]
    [InlineData("[1] \"1e-04\"", 0.0001)]
    [InlineData("\e[1;32m7.25\e[0m\r\n\e(B\e[m", 7.25)]
    [InlineData("50%\r\e[2K\u22124", -4)]
    public void The_last_line_is_read_as_Fortran_R_and_coloured_logs_print_it(string output, double expected) =>
        Assert.Equal(expected, ResultLine.Read(PrintedNumber.Plain("1\n" + output), []).Objective);

    [Theory]
    [InlineData("0,5")]
    [InlineData("[1] 0,5")]
    [InlineData("1,234")]
    [InlineData("******")]
    [InlineData("[1] 1 2")]
    [InlineData("[26] 3.5")]
    [InlineData("[1] NA")]
    [InlineData("2024-100")]
    [InlineData("1.5-2")]
    [InlineData("0.1+999")]
    [InlineData("-Infinity")]
    public void Any_other_last_line_is_a_failure(string line) => Assert.NotNull(ResultLine.Read("1\n" + line, []).Error);

    [Theory]
    [InlineData(@"COST *= *(\S+)", "COST = 9\nCOST =   0.25D+01\ndone 3", 2.5)]
    [InlineData(@"cost=(\S+)", "cost=1.5, wait=2", 1.5)]
    [InlineData(@"is (\S+)", "The cost is 1.5.", 1.5)]
    [InlineData(@"(cost|price): (?P<y>\S+)$", "cost: 4\n", 4)]
    [InlineData(@"^\d+,([\d.]+)", "12,0.5", 0.5)]
    [InlineData(@"^([\d.]+),", "0.5,12", 0.5)]
    [InlineData(@"COST\.+(\d+)", "COST.....35", 35)]
    [InlineData(@"COST = ([\d.]+)", "COST = NaN\nCOST = 2", 2)]
    [InlineData(@"COST = (\S+) final", "COST = 2 final\nCOST = -1 trial", 2)]
    [InlineData(@"COST = (\S+)", "COST = \nCOST = 2", 2)]
    [InlineData(@"COST = (\S+)", "COST = 1 234.5", 1)]
    [InlineData(@"COST = ([\d.]+)", "COST = 21.#Final", 21)]
    [InlineData(@"COST *(\S+)", "COST 2\nend of COST", 2)]
    [InlineData(@"COST\s*=\s*(\S+)", "COST = 5\nCOST =\n\n    3\n", 3)]
    [InlineData(@"COST:\s*(\S+)", "COST:\n5 pounds\nCOST:\n3 pounds\n", 3)]
    public void A_patterns_last_match_counts(string pattern, string text, double expected) =>
        Assert.Equal(expected, Read(new() { Pattern = pattern }, text));

    [Theory]
    [InlineData(@"COST = (\S+)", "COST = 0,5", "decimal point")]
    [InlineData(@"COST = ([\d.]+)", "COST = 0,5", "only a part of \"0,5\"")]
    [InlineData(@"(\d+)$", "COST = 0,5", "only a part")]
    [InlineData(@"COST = ([\d.]+)", "COST = 1,234.5", "only a part")]
    [InlineData(@"COST = ([\d.]+)", "COST = 1.234,5", "only a part")]
    [InlineData(@"COST = ([\d.eE+-]+)", "COST = 1.5D+03", "only a part")]
    [InlineData(@"COST.*?([\d.]+)", "COST = -3", "only a part")]
    [InlineData(@"COST = ([\d.]+)", "COST = 7\nCOST = NaN", "followed by \"COST = NaN\"")]
    [InlineData(@"COST = ([\d.]+)", "COST = 7\nCOST = -2", "followed by")]
    [InlineData(@"COST *= *(\S+)", "COST = 7\nCOST =******", "Fortran prints stars")]
    [InlineData(@"COST = (\S+)", "cost: 7", "Nothing in out matches")]
    [InlineData(@"COST = ([\d.]+)", "COST = 1.#INF", "only a part of \"1.#INF\"")]
    [InlineData(@"COST = (-?[\d.]+)", "COST = -1.#IND00", "only a part")]
    [InlineData(@"COST = (\d+)", "COST = 1.#J", "only a part")]
    [InlineData(@"(\d+)$", "COST = 1.#QNAN0", "only a part")]
    [InlineData(@"COST = (\d+\.\d+)", "COST = 7.0\nCOST = 1.#INF", "followed by")]
    [InlineData(@"COST = ([\d.]+)", "COST = 7\nCOST = None", "followed by")]
    [InlineData(@"COST *= *(\S+)", "COST = 5\nCOST = \n7 iterations", "no value after it")]
    [InlineData(@"COST = (\S+)", "COST = 5\nCOST =", "no value after it")]
    [InlineData(@"COST\s*=\s*(\S+)", "COST = 5\nCOST = \n7 iterations", "no value after it")]
    public void A_pattern_never_gives_a_part_of_a_number_or_an_earlier_one(string pattern, string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(new() { Pattern = pattern }, text)).Message);

    [Fact]
    public void Whatever_the_pattern_and_the_style_the_number_read_is_the_number_printed_or_none()
    {
        string[] patterns =
            [@"y = (\S+)", @"y = (\d+)", @"([\d.]+)", @"(-?\d+\.\d+)", @"([-+.\deE]+)", @"(\d+)$", @"\d", @"=\s*(.{3})"];
        var (random, read) = (new RandomStream(16), 0);
        for (var n = 0; n < 400; n++)
        {
            var (digits, exponent) = ((int)(random.NextDouble() * 2e6) - 1_000_000, (int)(random.NextDouble() * 400) - 200);
            var (plain, scientific) = (digits / 1000m, FormattableString.Invariant($"{digits / 1000m:F3}E{exponent:+00;-00}"));
            (string Printed, string Meant)[] styles =
            [
                (plain.ToString("F3", CultureInfo.InvariantCulture), FormattableString.Invariant($"{plain}")),
                (plain.ToString("F3", CultureInfo.InvariantCulture).Replace('.', ','), FormattableString.Invariant($"{plain}")),
                (digits.ToString("N1", CultureInfo.InvariantCulture), FormattableString.Invariant($"{digits}")),
                (scientific.Replace("E", Math.Abs(exponent) > 99 ? "" : "D"), scientific),
            ];
            foreach (var (pattern, (printed, meant)) in patterns.SelectMany(pattern => styles.Select(style => (pattern, style))))
            {
                var expected = double.Parse(meant, CultureInfo.InvariantCulture);
                var error = Record.Exception(() => Assert.Equal(expected, Read(new() { Pattern = pattern }, $"y = {printed}\n")));
                Assert.True(error is null or InputException, $"{pattern} on {printed}: {error?.Message}");
                read += error is null ? 1 : 0;
            }
        }

        Assert.InRange(read, 800, 6000);
    }

    [Fact, Long]
    public void A_pattern_that_backtracks_for_ever_is_stopped() =>
        Assert.Contains("was stopped", Assert.Throws<InputException>(() =>
            Read(new() { Pattern = @"^((\w+\s?)+)=$" }, new string('a', 80) + "!=")).Message);

    [Theory]
    [InlineData("day,wait\n1,9\n2,1.234\n", 1.234)]
    [InlineData("wait\n1.234\n", 1.234)]
    [InlineData("Results\n\nday;Wait\n1;0,5\n", 0.5)]
    [InlineData("day,wait\n1,\"0,5\"\n", 0.5)]
    [InlineData("wait\n0,5\n", 0.5)]
    [InlineData("cost;wait\n2,5;1.234\n", 1234)]
    [InlineData(" day , wait\n 1 ,  0.15D+02\n", 15)]
    [InlineData("\"\",\"wait\"\n\"1\",1e-04\n", 0.0001)]
    public void A_columns_last_row_counts(string text, double expected) =>
        Assert.Equal(expected, Read(new() { Column = "wait" }, text));

    [Theory]
    [InlineData("day,wait\n1,0,5\n")]
    [InlineData("wait,day\n0,5,1\n")]
    [InlineData("day,wait\n1,9\n2\n")]
    [InlineData("day,wait\n1,9\n2,NA\n")]
    [InlineData("day,wait\n1,*****\n")]
    [InlineData("day,wait\n")]
    [InlineData("day,wait\n1,2\n2,3\nTotal,5\n")]
    [InlineData("day,queue\n1,2\n")]
    public void A_last_row_without_a_plain_number_is_a_failure(string text) =>
        Assert.StartsWith("out:", Assert.Throws<InputException>(() => Read(new() { Column = "wait" }, text)).Message);

    [Theory]
    [InlineData("$.ward.queue", "{\n \"ward\": {\n  \"queue\": 2.5\n }, \"other\": NaN, \"note\": \"NaN\"\n}", 2.5)]
    [InlineData("ward.queue", "[INFO] begun\n{\"ward\": {\"queue\": 1}}\n{\"ward\": {\"queue\": 2}}\n{\"end\": 1}\n", 2)]
    [InlineData("$.days[*].cost", "{\"days\": [{\"cost\": 1}, {\"cost\": \"0.3D+01\"}]}", 3)]
    [InlineData("$[0]", "[4, 5]\n[1] 3.5", 4)]
    public void A_paths_last_match_counts(string path, string text, double expected) =>
        Assert.Equal(expected, Read(new() { Path = path }, text));

    [Theory]
    [InlineData("{\"y\": 1}\n{\"y\": 2")]
    [InlineData("{\"y\": 1}\n{'y': 2}")]
    [InlineData("{\"y\": 0,5}")]
    [InlineData("{\"y\": \"0,5\"}")]
    [InlineData("{\"y\": NaN}")]
    [InlineData("{\"y\": null}")]
    [InlineData("{\"y\": [1]}")]
    [InlineData("{\"y\": 1, \"y\": 2}")]
    [InlineData("{\"z\": 1}")]
    public void A_path_without_a_plain_number_is_a_failure(string text) =>
        Assert.Contains(" out", Assert.Throws<InputException>(() => Read(new() { Path = "$.y" }, text)).Message);

    [Theory]
    [InlineData("utf-8", "Zürich\0\0\0\r\ny = 2.5\0\0\r\n")]
    [InlineData("utf-16", "Zürich\r\ny = 2.5\r\n")]
    [InlineData("latin1", "Zürich\ry = 2.5\r")]
    public void A_file_is_read_however_it_was_saved(string encoding, string text)
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch.PathTo("out"), text, System.Text.Encoding.GetEncoding(encoding));

        Assert.Equal(2.5, Read(new() { Pattern = @"^y = (\S+)" }, OutputFile.Read(scratch.Folder, "out")));
    }

    private static double Read(ReadOption option, string text) => option.ToReader()(text, "out");
}
