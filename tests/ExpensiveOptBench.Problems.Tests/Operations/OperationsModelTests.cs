using CsCheck;
using ExpensiveOptBench.Problems.Operations;
using ExpensiveOptBench.Simulation;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace ExpensiveOptBench.Problems.Tests;

public sealed class OperationsModelTests
{
    private const string Seed = "0000000000001";

    [Fact]
    public void The_newsvendor_does_best_at_the_critical_fractile()
    {
        var newsvendor = new Newsvendor(new(), new());
        var median = Math.Sqrt(Math.Pow(2, 1.0 / 20) - 1);
        var anchors = newsvendor.Info.Anchors!;

        Assert.Equal(median, anchors.BestPoint![0], 1e-6);
        Assert.Equal(ExactProfit(median), anchors.Best, 1e-9);
        Gen.Double[0, 2].Sample(order => Assert.Equal(ExactProfit(order), newsvendor.Mean([order]).Objective, 1e-9), seed: Seed);

        // The integral of (1 + x²)^-k is an incomplete beta function.
        static double ExactProfit(double order) =>
            (4 * SpecialFunctions.BetaIncomplete(0.5, 19.5, order * order / (1 + (order * order)))) - (4 * order);
    }

    [Fact]
    public void The_mean_likelihood_is_greatest_at_the_true_shapes()
    {
        var likelihood = new GammaLikelihood(new());
        var best = likelihood.Mean([2, 5]).Objective;

        Assert.Equal(best, likelihood.Info.Anchors!.Best, 1e-9);
        Gen.Select(Gen.Double[0, 2 * Math.PI], Gen.Double[1e-3, 1.5]).Sample(
            (angle, radius) => likelihood.Mean([2 + (radius * Math.Cos(angle)), 5 + (radius * Math.Sin(angle))]).Objective < best,
            seed: Seed);
    }

    [Theory]
    [InlineData("newsvendor")]
    [InlineData("gamma-likelihood")]
    public void Exact_means_agree_with_replications_on_every_instance(string id)
    {
        var random = new RandomStream(1);
        for (var instance = 0UL; instance < 6; instance++)
        {
            var problem = OperationsProblems.Create(id, instance);
            var point = problem.Info.Space.Sample(random);

            Replications.AssertAgree(((IExactMean)problem).Mean(point).Objective, 0, 1, problem.Objectives(point, 40_000));
        }
    }

    [Fact]
    public void The_gamma_functions_match_MathNet() => Gen.Double[-6, 3].Select(exponent => Math.Pow(10, exponent)).Sample(
        x =>
        {
            Assert.Equal(SpecialFunctions.GammaLn(x), GammaFunction.Log(x), 1e-11);
            Assert.Equal(SpecialFunctions.DiGamma(x), GammaFunction.Digamma(x), 1e-11 * (1 + (1 / x)));
        },
        seed: Seed);

    [Fact]
    public void At_equal_prices_the_dynamic_newsvendor_sells_every_unit_begun_up_to_thirty()
    {
        var newsvendor = new DynamicNewsvendor(new(), new());

        Assert.True(newsvendor.Info.Fidelities[0].IsDeterministic);
        Assert.False(new DynamicNewsvendor(new(), new() { PriceStep = 1 }).Info.Fidelities[0].IsDeterministic);
        Assert.Equal((9 * 30) - (5 * 20), newsvendor.Info.Anchors!.Best, 1e-6);
        Gen.Select(Gen.Int[0, 24].Select(quarters => quarters / 4.0).Array[10], Gen.ULong).Sample(
            (stock, key) => newsvendor.Simulate([.. stock], Fidelity.High, new(key)).Objective
                == (9 * Math.Min(30, stock.Sum(Math.Ceiling))) - (5 * stock.Sum()),
            seed: Seed);
    }

    [Fact]
    public void Only_the_ratios_of_routing_weights_matter() => Gen.Select(Gen.Double[0.001, 0.25].Array[10], Gen.ULong).Sample(
        (weights, key) =>
        {
            var routing = new MessageRouting(new(), new());
            Assert.Equal(
                routing.Simulate([.. weights], Fidelity.High, new(key)).Objective,
                routing.Simulate([.. weights.Select(weight => 4 * weight)], Fidelity.High, new(key)).Objective);
        },
        seed: Seed);

    [Fact]
    public void Ambulances_respond_as_in_a_model_with_an_event_calendar() =>
        Gen.Select(Gen.Double[0, 20].Array[4], Gen.Double[3, 30], Gen.Double[0, 40], Gen.ULong).Sample(
            (x, gap, scene, key) =>
            {
                var options = new AmbulanceBasesOptions { MinutesBetweenCalls = gap, SceneMinutes = scene };
                var ours = new AmbulanceBases(new(), options).Simulate([.. x], Fidelity.High, new(key)).Objective;
                var theirs = ResponseByEvents([(15, 15), (5, 15), (5, 5), (x[0], x[1]), (x[2], x[3])], options, new(key));
                Assert.Equal(theirs, ours, 1e-9);
            },
            seed: Seed);

    [Theory]
    [InlineData("activity-network")]
    [InlineData("continuous-inventory")]
    [InlineData("iron-ore")]
    [InlineData("ambulance-bases")]
    [InlineData("message-routing")]
    public void Nearby_points_share_their_noise_on_common_random_numbers(string id)
    {
        var problem = OperationsProblems.Create(id);
        var start = problem.Info.Space.Start;
        Point nearby = [start[0] * 1.01, .. start.Skip(1)];

        Assert.InRange(Correlation.Pearson(problem.Objectives(start, 200), problem.Objectives(nearby, 200)), 0.9, 1 - 1e-12);
    }

    private static double ResponseByEvents((double X, double Y)[] bases, AmbulanceBasesOptions options, RandomStreams streams)
    {
        const int Arrival = -1;
        var (calendar, waiting) = (new EventCalendar<int>(), new Queue<(double At, double X, double Y, double Scene)>());
        List<int> idle = [0, 1, 2, 3, 4];
        List<double> responses = [];
        double Coordinate() => 20 * Math.Sqrt(streams["places"].NextDouble());
        calendar.Schedule(streams["arrivals"].Exponential(options.MinutesBetweenCalls), Arrival);
        while (calendar.TryNext(out var now, out var returning) && now < 1440)
        {
            if (returning == Arrival)
            {
                waiting.Enqueue((now, Coordinate(), Coordinate(), streams["scene times"].Exponential(options.SceneMinutes)));
                calendar.Schedule(now + streams["arrivals"].Exponential(options.MinutesBetweenCalls), Arrival);
            }
            else
            {
                idle.Add(returning);
            }

            if (idle.Count > 0 && waiting.TryDequeue(out var call))
            {
                var (drive, nearest) = idle.Min(one => (Math.Abs(bases[one].X - call.X) + Math.Abs(bases[one].Y - call.Y), one));
                idle.Remove(nearest);
                responses.Add(now - call.At + drive);
                calendar.Schedule(now + (2 * drive) + call.Scene, nearest);
            }
        }

        return responses.Average();
    }
}
