namespace ExpensiveOptBench.Reports.Figures.Drawing;

/// <param name="Colour">As <c>#rrggbb</c>.</param>
/// <param name="Width">In pixels.</param>
/// <param name="Dashes">The lengths of dashes and gaps; null for a solid line.</param>
internal sealed record Pen(string Colour, double Width = 1, string? Dashes = null);
