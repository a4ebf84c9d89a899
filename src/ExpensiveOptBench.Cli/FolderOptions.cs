namespace ExpensiveOptBench.Cli;

/// <summary>Options that name places, for the commands that work on stored results.</summary>
internal static class FolderOptions
{
    public static Option<string> Output(string description, string helpName = "dir", bool required = true)
    {
        var option = new Option<string>("--out") { Description = description, HelpName = helpName, Required = required };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: "" }])
            {
                result.AddError("--out is empty. Give a path.");
            }
        });
        return option;
    }

    public static Option<string> StudyFolder() => new("--study-folder")
    {
        Description = "The folder from which the study's plug-ins and data are found, if it or the results have moved.",
        HelpName = "dir",
    };
}
