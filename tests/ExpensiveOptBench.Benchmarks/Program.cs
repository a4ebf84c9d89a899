using BenchmarkDotNet.Running;
using ExpensiveOptBench.Benchmarks;

if (args is ["--against", var folder, var pattern])
{
    SideBySide.Run(folder, pattern);
}
else if (args is ["--bbob", var dimension])
{
    BbobSpeed.Run(int.Parse(dimension, System.Globalization.CultureInfo.InvariantCulture));
}
else if (args is ["--slots", var eob, var optimiser])
{
    SlotUse.Run(eob, optimiser);
}
else if (args is ["--python", var tool])
{
    PythonOverhead.Run(tool);
}
else if (args is ["--sandbox", var host])
{
    SandboxOverhead.Run(host);
}
else if (args is ["--simopt", var python, var script])
{
    OperationsBenchmarks.AgainstSimOpt(python, script);
}
else
{
    BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
}
