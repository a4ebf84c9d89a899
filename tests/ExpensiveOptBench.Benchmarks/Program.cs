using BenchmarkDotNet.Running;
using ExpensiveOptBench.Benchmarks;

if (args is ["--against", var folder, var pattern])
{
    SideBySide.Run(folder, pattern);
}
else
{
    BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
}
