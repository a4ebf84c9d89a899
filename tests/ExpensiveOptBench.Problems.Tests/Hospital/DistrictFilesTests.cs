using ExpensiveOptBench.Problems.Hospital;

namespace ExpensiveOptBench.Problems.Tests;

public sealed class DistrictFilesTests : IDisposable
{
    private const string Cases = "2020-09-01,A80+,M,300\n2020-09-01,A35-A59,F,200\n2020-09-03,A00-A04,F,400\n";
    private const string Beds = "2020-09-12,3,1\n2020-09-13,4,2\n2020-09-20,2,2\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_order_grouping_and_spelling_of_rows_change_no_result()
    {
        var clean = Create(Cases, Beds);
        var other = Create(
            "2020-09-03,2,w,400\n2020-09-01,90,male,100\n2020-09-01,unbekannt,unknown,200\n"
                + "2020-09-01,a80+,M,200\n2021-01-01,30,F,5\n",
            "2020-09-20,2,2\n2020-09-12,3,1\n2020-09-13,4,2\n");

        Assert.All(clean.Info.Fidelities, fidelity =>
            Assert.Equal(clean.Once(Parameters.Space.Start, fidelity.Name), other.Once(Parameters.Space.Start, fidelity.Name)));
    }

    [Theory]
    [InlineData("2020-09-01,A80+,M,1\n", "2020-08-01,0,0\n2020-09-02,1,0\n")]
    [InlineData("2020-09-01,A80+,M,900000\n", Beds)]
    [InlineData("2020-09-01,130,M,1\n", "2020-09-01,0,0\n2020-09-02,1,0\n")]
    public void Unusual_districts_give_finite_errors(string cases, string beds)
    {
        var problem = Create(cases, beds);

        Assert.All(
            problem.Info.Fidelities,
            fidelity => Assert.InRange(problem.Once(Parameters.Space.Start, fidelity.Name), 0, 1e5));
    }

    [Theory]
    [InlineData("2020-09-01,old,M,1\n", Beds, "cases.csv:2: \"old\" in column \"age\" is not an age")]
    [InlineData("2020-09-01,1950,M,1\n", Beds, "is not an age")]
    [InlineData("2020-09-01,50,1,1\n", Beds, "cases.csv:2: \"1\" in column \"sex\"")]
    [InlineData("2020-09-01,50,M,-1\n", Beds, "is negative")]
    [InlineData("2020-09-01,50,M,30000000\n", Beds, "over 20,000,000 cases")]
    [InlineData("2002-09-01,50,M,1\n", Beds, "Check the years")]
    [InlineData("2021-09-01,50,M,1\n", Beds, "no case before 2020-09-20")]
    [InlineData("2019-09-12,50,M,1\n2021-01-01,50,M,1\n", Beds, "366 days later, on 2020-09-12. Give files for one period")]
    [InlineData(Cases, Beds + "2020-09-13,1,1\n", "beds.csv:5: \"2020-09-13\" in column \"date\" is also on line 3")]
    [InlineData(Cases, "2020-09-13,1,1\n", "only one day")]
    [InlineData(Cases, Beds + "2020-09-21,-1,1\n", "beds.csv:5: \"-1\" in column \"intensive\"")]
    public void Impossible_data_is_refused_with_its_place(string cases, string beds, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Create(cases, beds)).Message);

    private HospitalProblem Create(string cases, string beds) => new(new(), new()
    {
        Cases = scratch.Write("cases.csv", "date,age,sex,cases\n" + cases),
        Beds = scratch.Write("beds.csv", "date,intensive,ventilated\n" + beds),
    });
}
