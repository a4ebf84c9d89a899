using System.Diagnostics;

namespace ExpensiveOptBench.Runner.Plugins;

/// <summary>Puts plug-ins' failures into words of bounded length.</summary>
internal static class Failures
{
    private const int Longest = 4000;

    /// <summary>The exception's type, message and place. It is stored, so it holds nothing that varies between runs.</summary>
    public static string Describe(Exception error)
    {
        if (error is InputException)
        {
            return Shorten(error.Message);
        }

        var cause = error is TypeInitializationException or AggregateException ? error.GetBaseException() : error;
        var frame = new StackTrace(cause, fNeedFileInfo: true)
            .GetFrames()
            .FirstOrDefault(frame => frame.GetFileName() is not null);
        var place = frame is null ? "" : $" (at {Path.GetFileName(frame.GetFileName())}:{frame.GetFileLineNumber()})";
        return Shorten($"{cause.GetType().Name}: {cause.Message.TrimEnd()}{place}");
    }

    /// <summary>Writes the whole stack trace to the run's log, and describes the exception.</summary>
    public static string Report(Exception error)
    {
        // The message of this one is meant for the user, and is all that there is to say.
        RunOutput.Log.WriteLine(error is InputException ? $"[eob: {OneLine(error.Message.Split('\n')[0])}]" : error.ToString());
        return Describe(error);
    }

    /// <summary>A plug-in's work is done by the time that it is disposed, so a failure then spoils nothing.</summary>
    public static void DisposeQuietly(object? plugin)
    {
        try
        {
            (plugin as IDisposable)?.Dispose();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Console.Error.WriteLine($"{plugin!.GetType().Name} threw in Dispose: {Describe(error)}");
        }
    }

    public static string Shorten(string text) =>
        text.Length <= Longest ? text : $"{text[..(Longest / 2)]} ... {text[^(Longest / 2)..]}";

    public static string OneLine(string text) => text.ReplaceLineEndings(" ").Trim();
}
