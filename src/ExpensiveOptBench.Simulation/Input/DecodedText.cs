namespace ExpensiveOptBench.Simulation.Input;

/// <summary>A user's file as text. Study files, CSV files and imports all come through here.</summary>
/// <param name="Text">With line feeds for line endings.</param>
/// <param name="IsWindows1252">Whether it was no Unicode, so that its code page is a guess.</param>
internal readonly record struct DecodedText(string Text, bool IsWindows1252)
{
    /// <summary>What to say of a part that it <see cref="Misreads"/>.</summary>
    public const string Complaint = "is in an encoding that cannot be told from the file. Save it again as UTF-8.";

    /// <summary>
    /// Whether a part of it was written in another script's code page. Western words have at most three accented letters in a
    /// row, and a rule or an ellipsis repeats one sign.
    /// </summary>
    public bool Misreads(string part)
    {
        for (int end = 0, run = 0; IsWindows1252 && end < part.Length; end++)
        {
            run = char.IsAscii(part[end]) || char.IsWhiteSpace(part[end]) ? 0 : run + 1;
            if (run >= 4 && part.Substring(end - 3, 4).Distinct().Count() > 2)
            {
                return true;
            }
        }

        return false;
    }
}
