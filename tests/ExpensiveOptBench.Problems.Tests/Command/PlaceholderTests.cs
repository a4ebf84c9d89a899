using System.Globalization;
using System.Text;
using System.Text.Json;
using ExpensiveOptBench.Problems.Command;

namespace ExpensiveOptBench.Problems.Tests;

public sealed class PlaceholderTests : IDisposable
{
    private static readonly VariableOption[] Variables =
    [
        new() { Name = "rate", Min = -1e300, Max = 1e300 },
        new() { Name = "n", Type = VariableType.Integer, Min = 0, Max = 99 },
        new() { Name = "rule", Type = VariableType.Categorical, Choices = [JsonElement.Parse("\"a {n} é\"")] },
    ];

    private readonly Workplace place = new();
    private readonly Placeholders placeholders;

    public PlaceholderTests() => placeholders = new(Variables, [Fidelity.High], place);

    public void Dispose() => place.Dispose();

    [Theory]
    [InlineData("{rate} {n} {rule} {seed} {fidelity} {evaluation}", "0.125 7 a {n} é 42 high 3")]
    [InlineData("{rate:F1}|{rate:E2}|{n:D3}|{n:0.0}|{rate,7:F3}|{n,-3:D}|", "0.1|1.25E-001|007|7.0|  0.125|7  |")]
    [InlineData("""{"rate": {rate}, "x": {"n": {n}}}""", """{"rate": 0.125, "x": {"n": 7}}""")]
    [InlineData("{} {1} {x} ${HOME} ${RATE} ${rate:-5} {print $1} {rate: 5} {\"evaluation\":1}", null)]
    [InlineData("{{rate}} {{rat}}", "{rate} {rat}")]
    public void Names_are_filled_in_and_other_braces_are_left_alone(string text, string? expected)
    {
        var template = placeholders.Parse(text, _ => "t");
        placeholders.Conclude(hasTemplates: false);

        Assert.Equal(expected ?? text, template.Fill(CallAt(0.125)));
    }

    [Theory]
    [InlineData("{rat}", "Did you mean {rate}?")]
    [InlineData("{Rate:F3}", "Did you mean {rate}?")]
    [InlineData("{raet}", "Did you mean {rate}?")]
    [InlineData("{ n }", "Did you mean {n}?")]
    [InlineData("{evalutaoin}", "Did you mean {evaluation}?")]
    [InlineData("{rate:.3f}", "unknown format")]
    [InlineData("{rate:N2}", "unknown format")]
    [InlineData("{rate:D3}", "whole numbers")]
    [InlineData("{rule:F3}", "not all of its values are numbers")]
    public void A_near_miss_is_an_error_with_its_line(string text, string cause)
    {
        _ = new TemplateFile(place.Study.Write("t", "first\r\n" + text), "t", placeholders);

        var error = Assert.Throws<InputException>(() => placeholders.Conclude(hasTemplates: true));
        Assert.StartsWith($"t:2: {text} ", error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void Numbers_round_trip()
    {
        var (template, random) = (placeholders.Parse("{rate}", _ => "t"), new RandomStream(3));
        for (var n = 0; n < 1000; n++)
        {
            var rate = Math.ScaleB(random.NextDouble() - 0.5, n - 500);
            Assert.Equal(rate, double.Parse(template.Fill(CallAt(rate)), CultureInfo.InvariantCulture));
        }
    }

    [Fact]
    public void A_value_that_would_shift_a_fixed_column_is_refused() =>
        Assert.Throws<InputException>(() => placeholders.Parse("{rate,5:F3}", _ => "t").Fill(CallAt(10)));

    [Theory]
    [InlineData("utf-8", "utf-8")]
    [InlineData("utf-16", "utf-8")]
    [InlineData("latin1", "latin1")]
    public void A_template_loses_its_byte_order_mark_but_keeps_an_8_bit_code_page(string saved, string written)
    {
        File.WriteAllText(place.Study.PathTo("t"), "ü={n} {rule}\n", Encoding.GetEncoding(saved));

        new TemplateFile(place.Study.PathTo("t"), "t", placeholders).Write(place.Study.PathTo("in"), CallAt(0));

        Assert.Equal(Encoding.GetEncoding(written).GetBytes("ü=7 a {n} é\n"), File.ReadAllBytes(place.Study.PathTo("in")));
    }

    [Theory]
    [InlineData("../in.dat")]
    [InlineData("a/../../in.dat")]
    [InlineData(@"..\\in.dat")]
    [InlineData("/tmp/in.dat")]
    [InlineData("C:in.dat")]
    [InlineData("a/.. /in.dat")]
    [InlineData("{a}")]
    [InlineData("")]
    public void A_template_cannot_leave_its_folder(string name) =>
        Assert.Contains("inside the replication's folder", Assert.Throws<InputException>(() =>
            place.Problem($$""" "templates": { "{{name}}": "@/sim.sh" } """)).Message);

    [Theory]
    [InlineData(""" "command": ["awk", "-f", "sim.awk", "{a}"] """, "move it to \"arguments\"")]
    [InlineData(""" "templates": { "in": "@/sim.sh" } """, "no argument or template holds {a}")]
    [InlineData(""" "arguments": ["${a}"] """, "the $ before it stays")]
    public void A_value_that_would_not_arrive_is_warned_of(string options, string warning)
    {
        place.Problem(options);

        Assert.Contains(warning, Assert.Single(place.Warnings));
    }

    [Theory]
    [InlineData("F3", """ "min": 1e-7, "max": 1e-4, "scale": "log" """, "writes both 1E-07 and 0.0001 as 0.000")]
    [InlineData("F3", """ "min": 1e-7, "max": 1, "scale": "log" """, "writes 1E-07 as 0.000")]
    [InlineData("F1", """ "type": "ordinal", "choices": [0.11, 0.12, 1] """, "writes both 0.11 and 0.12 as 0.1")]
    [InlineData("G2", """ "min": 100, "max": 200, "step": 1 """, "writes both 100 and 101 as 1E+02")]
    [InlineData("F1", """ "min": -0.3, "max": 0.3, "step": 0.1 """, null)]
    [InlineData("F3", """ "min": 0, "max": 1 """, null)]
    [InlineData("E2", """ "min": 1e-7, "max": 1e-4 """, null)]
    public void A_format_with_too_few_digits_is_warned_of(string format, string domain, string? loss)
    {
        place.Problem($$""" "arguments": ["{a:{{format}}}"], "variables": [{ "name": "a", {{domain}} }] """);

        Assert.Equal(loss is null ? 0 : 1, place.Warnings.Count);
        Assert.All(place.Warnings, warning => Assert.Contains(loss!, warning));
    }

    private static Call CallAt(double rate) =>
        new(Setting.Of(Variables, Point.Of([rate, 7, 0])), 42, Fidelity.High) { Evaluation = 3 };
}
