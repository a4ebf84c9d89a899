namespace ExpensiveOptBench.Reports.Text;

/// <summary>A document as LaTeX tables, to be included in a paper that loads booktabs. The notes become comments.</summary>
internal static class LatexText
{
    // What the text block of the article class holds at this size, in characters and in rows beside a caption.
    private const int PageWidth = 86;
    private const int PageLength = 45;

    public static string Render(Document document)
    {
        List<string> lines = [$"% {Escape(document.Title)}: {document.Subtitle}", @"% Needs \usepackage{booktabs}."];
        lines.AddRange(document.Notes.Select(note => "% " + Escape(note)));
        lines.AddRange(document.Tables.Select(table => "\n" + Render(table)));
        return string.Join('\n', lines) + "\n";
    }

    public static string Render(TextTable table) => string.Join("\n\n", table.Parts(PageWidth, PageLength).Select(Float));

    private static string Float(TextTable table) =>
        $$"""
        \begin{table}
          \centering\footnotesize\setlength{\tabcolsep}{3pt}
          \caption{{{Escape(table.Title)}}. {{Escape(table.FullCaption)}}}
          \begin{tabular}{{{string.Concat(table.Columns.Select(column => column.Numeric ? 'r' : 'l'))}}}
            \toprule
            {{Row(table.Columns.Select(column => column.Heading))}}
            \midrule
            {{string.Join("\n    ", table.Rows.Select(Row))}}
            \bottomrule
          \end{tabular}
        \end{table}
        """;

    private static string Row(IEnumerable<string> cells) => string.Join(" & ", cells.Select(Escape)) + @" \\";

    // Hyphens in a row would be set as one dash.
    private static string Escape(string text) =>
        string.Concat(Wording.OneLine(text).Select(Escape)).Replace("--", "{-}{-}", StringComparison.Ordinal);

    private static string Escape(char character) => character switch
    {
        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{character}",

        // At the start of a row, these would be read as arguments of the line break before it.
        '[' or ']' or '*' => $"{{{character}}}",
        '\\' => @"\textbackslash{}",
        '~' => @"\textasciitilde{}",
        '^' => @"\textasciicircum{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",
        '"' => @"\texttt{""}",
        _ => character.ToString(),
    };
}
