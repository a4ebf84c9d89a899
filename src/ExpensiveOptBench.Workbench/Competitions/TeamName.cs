using System.Globalization;
using System.Text;
using ExpensiveOptBench.Simulation.Input;

namespace ExpensiveOptBench.Workbench.Competitions;

/// <summary>A name that a stranger has chosen, as a reader will see it.</summary>
internal static class TeamName
{
    // Cyrillic and Greek capitals, and the Latin ones that they are drawn like.
    private const string Foreign = "\u0410\u0412\u0415\u041A\u041C\u041D\u041E\u0420\u0421\u0422\u0423\u0425\u0405\u0406\u0408"
        + "\u0391\u0392\u0395\u0396\u0397\u0399\u039A\u039C\u039D\u039F\u03A1\u03A4\u03A5\u03A7";

    private const string Latin = "ABEKMHOPCTYXSIJ" + "ABEZHIKMNOPTYX";

    /// <summary>The same for names that a reader would take for one. It is empty if nothing of the name can be seen.</summary>
    public static string Key(string name) => string.Concat(
        Spelling.Key(string.Concat(name.EnumerateRunes().Where(letter => !IsInvisible(letter)).Select(Narrow)))
            .Select(letter => Foreign.IndexOf(letter) is >= 0 and var place ? Latin[place] : letter));

    /// <summary>Whether it would break a line, or change the order in which text is shown.</summary>
    public static bool Steers(char letter) =>
        char.IsControl(letter) || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    /// <summary>For a message: in quotes, on one line, with whatever cannot be seen written as an escape.</summary>
    public static string Quoted(string name) => "\"" + string.Concat(name.EnumerateRunes().Select(letter =>
        IsInvisible(letter) || (letter.IsBmp && Steers((char)letter.Value)) ? $"\\u{letter.Value:x4}" : $"{letter}")) + "\"";

    // Besides the format characters: the grapheme joiner, the Hangul fillers, the blank Braille cell and the variation selectors.
    private static bool IsInvisible(Rune letter) => Rune.GetUnicodeCategory(letter) == UnicodeCategory.Format
        || letter.Value is 0x34F or 0x115F or 0x1160 or 0x3164 or 0xFFA0 or 0x2800
            or (>= 0xFE00 and <= 0xFE0F) or (>= 0xE0100 and <= 0xE01EF);

    // The full-width forms repeat ASCII in its own order.
    private static Rune Narrow(Rune letter) =>
        letter.Value is >= 0xFF01 and <= 0xFF5E ? new(letter.Value - 0xFF01 + '!') : letter;
}
