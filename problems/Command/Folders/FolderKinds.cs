namespace ExpensiveOptBench.Problems.Command;

internal enum WorkingFolder
{
    Study,
    Private,
    Shared,
}

internal enum KeptFolders
{
    Failed,
    All,
    None,
}
