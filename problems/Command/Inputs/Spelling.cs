namespace ExpensiveOptBench.Problems.Command;

/// <summary>Tells a mistyped name from other text in braces, which input files and scripts are full of.</summary>
internal static class Spelling
{
    private const int ShortestWithTwoSlips = 8;

    /// <summary>The name that differs only by case, spaces or a slip of the fingers; null if there is none.</summary>
    public static string? NearMiss(string typed, IReadOnlyList<string> names)
    {
        var word = typed.Trim().Normalize().ToUpperInvariant();
        var isWord = word.Length > 1 && word.Any(char.IsLetter)
            && word.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-' or '.' or ' ');
        return names.FirstOrDefault(name => name.Normalize().Equals(word, StringComparison.OrdinalIgnoreCase))
            ?? names.FirstOrDefault(name =>
                isWord && name.Length > 1 && IsWithin(word, name.ToUpperInvariant(), name.Length < ShortestWithTwoSlips ? 1 : 2));
    }

    // A slip is a letter added, dropped or changed, or two neighbours swapped.
    private static bool IsWithin(ReadOnlySpan<char> typed, ReadOnlySpan<char> name, int slips)
    {
        var common = typed.CommonPrefixLength(name);
        var (a, b) = (typed.Length - common, name.Length - common);
        if (a == 0 || b == 0 || slips == 0)
        {
            return Math.Max(a, b) <= slips;
        }

        var isSwap = a > 1 && b > 1 && typed[^a] == name[^(b - 1)] && typed[^(a - 1)] == name[^b];
        return IsWithin(typed[^(a - 1)..], name[^b..], slips - 1)
            || IsWithin(typed[^a..], name[^(b - 1)..], slips - 1)
            || IsWithin(typed[^(a - 1)..], name[^(b - 1)..], slips - 1)
            || (isSwap && IsWithin(typed[^(a - 2)..], name[^(b - 2)..], slips - 1));
    }
}
