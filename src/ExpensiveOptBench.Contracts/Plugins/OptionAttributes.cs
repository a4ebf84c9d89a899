namespace ExpensiveOptBench.Contracts;

/// <summary>
/// Marks an option as the path of an input file, or a list or dictionary of them. The plug-in receives full paths of files that
/// exist, and their hashes are stored with the results, so that a changed file is noticed.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class DataFileAttribute : Attribute
{
    /// <summary>Whether the path may also name a folder, whose hash covers the names and contents of all that it holds.</summary>
    public bool AllowsFolder { get; set; }
}

/// <summary>
/// Marks a list of strings as a program and its arguments, to be started in the study file's folder. The plug-in receives the
/// program's full path, and the hash of the program or its script is stored with the results.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class CommandLineAttribute : Attribute
{
    /// <summary>Whether the list holds no program, but only further arguments. The scripts among them are hashed.</summary>
    public bool ArgumentsOnly { get; set; }
}

/// <summary>
/// Marks an option that says how the work is done, and not what is asked, such as the number of licences. It is left out when a
/// study is compared with stored results, so it may change between resumes. Files that it names are not hashed.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class OperationalAttribute : Attribute;
