using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace ExpensiveOptBench.Benchmarks;

/// <summary>For cases that take seconds each, where the shape of the growth matters and its last digit does not.</summary>
public sealed class FewIterations : ManualConfig
{
    public FewIterations() => AddJob(Job.Default
        .WithStrategy(RunStrategy.Monitoring)
        .WithWarmupCount(0)
        .WithIterationCount(2)
        .WithToolchain(InProcessEmitToolchain.Instance));
}
