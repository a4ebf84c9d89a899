using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Results.Pooling;

/// <summary>The small tables of the reference study, which lie beside the tool.</summary>
internal static class ShippedReference
{
    public const string Name = "reference";

    private static string Folder => Path.Combine(AppContext.BaseDirectory, Name);

    /// <summary>The folder that a user means. A results folder of that name in the current one comes first.</summary>
    public static string FolderOf(string typed) => typed == Name && !Manifest.ExistsIn(typed) ? Folder : typed;

    /// <summary>What a user would call a folder.</summary>
    public static string NameOf(string folder) => folder == Folder ? Name : folder;
}
