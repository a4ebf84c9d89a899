namespace ExpensiveOptBench.Runner.Confining;

/// <summary>What one run of an entry may use.</summary>
/// <param name="ProcessorSeconds">Over all of its processes; null for no limit.</param>
/// <param name="MemoryMb">Over all of its processes.</param>
/// <param name="Processes">Threads count too, as they do for the kernel.</param>
/// <param name="DiskMb">The size of its scratch space.</param>
internal sealed record Allowance(double? ProcessorSeconds, int MemoryMb, int Processes, int DiskMb)
{
    public const int UsualMemoryMb = 2048, UsualProcesses = 256, UsualDiskMb = 256;

    public static Allowance Usual { get; } = new(null, UsualMemoryMb, UsualProcesses, UsualDiskMb);
}
