using CsCheck;
using ExpensiveOptBench.Problems.Hospital;
using ExpensiveOptBench.Simulation;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ExpensiveOptBench.Problems.Tests;

public sealed class HospitalTests
{
    private readonly HospitalProblem hospital = new(new(), new());

    [Fact]
    public void The_built_in_district_agrees_with_the_original_simulator() => AssertAgreesWithOriginal("district", hospital);

    [Fact, Long]
    public void Oberberg_agrees_with_the_original_simulator() => AssertAgreesWithOriginal("oberberg", new(new(), new()
    {
        Cases = Prerequisite.OutsideData("hospital/oberberg-cases.csv"),
        Beds = Prerequisite.OutsideData("hospital/oberberg-beds.csv"),
    }));

    [Theory, Long]
    [InlineData(0, 0)]
    [InlineData(1, 1)]
    [InlineData(1, 0)]
    [InlineData(0.3, 0.6)]
    public void A_simulation_matches_one_that_follows_every_case(double shares, double rest)
    {
        var (district, random) = (DistrictFiles.BuiltIn(), new RandomStream(1));
        Point point = [.. Parameters.Space.Variables.Select(
            variable => variable.FromUnit(variable.Name.StartsWith("share", StringComparison.Ordinal) ? shares : rest))];

        Replications.AssertAgree(
            [.. Enumerable.Range(0, 500).Select(_ => NaiveHospital.Error(district, point, random))],
            hospital.Objectives(point, 4000, "single"));
    }

    [Fact]
    public void The_error_of_any_stays_is_the_one_that_its_definition_gives()
    {
        var district =
            new District([], Enumerable.Range(3, 9).Where(day => day != 7).Select(day => new BedCount(day, day % 4, 0)));
        var (log, measure) = (new BedLog(3, 11), new OccupancyError(district, count => count.Intensive));
        Gen.Select(Gen.ULong, Gen.OneOf(Gen.Int[0, 12], Gen.Int[0, 600])).Sample(
            (seed, patients) =>
            {
                var random = new RandomStream(seed);
                log.Clear();
                var stays = Enumerable.Range(0, patients)
                    .Select(_ => random.NextDouble(0, 13))
                    .Select(start => (start, log.Occupy(start, random.Exponential(2))))
                    .ToList();
                Assert.Equal(NaiveHospital.Error(district, count => count.Intensive, stays), measure.Of(log.Predictions()), 1e-9);
            },
            seed: "0000000000001",
            threads: 1);
    }

    [Theory]
    [InlineData(0.25)]
    [InlineData(0.27)]
    [InlineData(1.11)]
    [InlineData(2)]
    public void Stay_factors_follow_the_gamma_distribution_below_its_95th_percentile(double shape)
    {
        var factor = new StayFactor();
        factor.SetShape(shape);

        for (var probability = 0.013; probability < 1; probability += 0.017)
        {
            Assert.Equal(Gamma.InvCDF(shape, 1, 0.95 * probability), factor.Quantile(probability), 1e-3);
        }
    }

    [Fact]
    public void No_point_sends_more_patients_to_intensive_care_than_thinning_allows()
    {
        var greatest = new Chances(new([.. Parameters.Space.Variables.Select(variable => variable.Max)]), risk: 0);

        Assert.InRange(greatest.ToIntensive + greatest.ToVentilation, 0.999 * Chances.GreatestEntry, Chances.GreatestEntry);
    }

    [Fact]
    public void The_top_fidelity_is_the_median_of_ten_simulations()
    {
        var (start, streams) = (Parameters.Space.Start, new RandomStreams(0));
        double[] errors =
            [.. Enumerable.Range(0, 10).Select(_ => hospital.Simulate(start, HospitalProblem.Single, streams).Objective)];

        Assert.Equal(errors.Median(), hospital.Once(start), 1e-12);
    }

    [Fact, Long]
    public void The_flow_approximation_ranks_points_as_the_simulation_does()
    {
        var random = new RandomStream(7);
        Point[] points = [.. Enumerable.Range(0, 100).Select(_ => Parameters.Space.Sample(random))];

        Assert.InRange(
            Correlation.Spearman(
                points.Select(x => hospital.Once(x, "low")), points.Select(x => hospital.Objectives(x, 30).Mean())), 0.99, 1);
    }

    [Fact]
    public void Nearby_points_meet_the_same_patients()
    {
        var start = Parameters.Space.Start;
        Point nearby = [.. Parameters.Space.Variables.Zip(start, (variable, value) => variable.Nearest(1.005 * value))];

        Assert.InRange(
            Correlation.Pearson(hospital.Objectives(start, 500, "single"), hospital.Objectives(nearby, 500, "single")),
            0.8,
            1);
    }

    [Theory, Long]
    [InlineData(1ul)]
    [InlineData(2ul)]
    [InlineData(3ul)]
    public void The_best_point_of_the_built_in_district_is_poor_in_a_hidden_one(ulong instance)
    {
        var (hidden, random) = (new HospitalProblem(new() { Instance = instance }, new()), new RandomStream(1));
        Point[] points = [.. Enumerable.Range(0, 2000).Select(_ => Parameters.Space.Sample(random))];
        double HiddenValueOfBest(IProblem problem) => hidden.Objectives(points.MinBy(x => problem.Once(x, "low"))!, 50).Mean();

        Assert.True(HiddenValueOfBest(hospital) > 1.1 * HiddenValueOfBest(hidden));
    }

    private static void AssertAgreesWithOriginal(string instance, HospitalProblem problem)
    {
        static CsvTable Table(string name) =>
            CsvTable.Read(Repository.PathTo($"tests/ExpensiveOptBench.Problems.Tests/Hospital/Reference/{name}"));
        var points = Table("points.csv").Rows;
        var rows = Table("reference.csv").Rows.Where(row => row.Text("instance") == instance).ToList();

        Assert.Equal(8, rows.Count);
        foreach (var row in rows)
        {
            Point point =
                [.. problem.Info.Space.Variables.Select(variable => points[row.Integer("point")].Number(variable.Name))];
            Replications.AssertAgree(
                row.Number("mean"), row.Number("sd"), row.Integer("n"), problem.Objectives(point, 2000, "single"));
        }
    }
}
