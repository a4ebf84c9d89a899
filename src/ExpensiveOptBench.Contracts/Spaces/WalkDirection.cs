namespace ExpensiveOptBench.Contracts.Spaces;

/// <summary>A line along which a <see cref="FeasibleWalk"/> can move.</summary>
/// <param name="Terms">The variables that change, and by how much per unit of length.</param>
/// <param name="Rates">The change in each constraint's sum per unit of length.</param>
/// <param name="IsWhole">Whether lengths must be whole numbers, because a discrete variable changes.</param>
internal sealed record WalkDirection((int Index, double Rate)[] Terms, double[] Rates, bool IsWhole)
{
    private const double Tiny = 1e-9;

    /// <summary>
    /// A basis of the moves that keep every equality (the axes, if there is none), and trades between two variables that keep
    /// one constraint's sum, without which a walk crawls along a narrow band.
    /// </summary>
    public static WalkDirection[] Spanning(Variable[] variables, LinearConstraint[] constraints)
    {
        var trades = constraints.Select(constraint => Trades(variables, constraint).ToArray()).ToArray();
        var kept = trades.SelectMany(
            (own, i) =>
                own.Where((_, k) => double.IsFinite(constraints[i].Upper - constraints[i].Lower) || k % trades.Length == i));
        return
        [
            .. NullSpace(variables, constraints)
                .Concat(kept)
                .Select(terms => Along(terms, variables, constraints))
                .OfType<WalkDirection>(),
        ];
    }

    private static IEnumerable<(int, double)[]> Trades(Variable[] variables, LinearConstraint constraint)
    {
        int[] involved =
        [
            .. Enumerable.Range(0, variables.Length).Where(j => constraint.Row[j] != 0 && !variables[j].IsConstant),
        ];
        for (var k = 0; involved.Length > 1 && k < involved.Length; k++)
        {
            var (first, second) = (involved[k], involved[(k + 1) % involved.Length]);
            yield return [(first, 1), (second, -constraint.Row[first] / constraint.Row[second])];
        }
    }

    // Gauss-Jordan elimination. Pivoting on continuous, wide variables lets the others move in small steps.
    private static IEnumerable<(int, double)[]> NullSpace(Variable[] variables, LinearConstraint[] constraints)
    {
        var free = Enumerable
            .Range(0, variables.Length)
            .Where(j => !variables[j].IsConstant)
            .OrderBy(j => variables[j].IsDiscrete)
            .ThenByDescending(j => variables[j].Max - variables[j].Min)
            .ToList();
        var rows = constraints.Where(c => c.Lower == c.Upper).Select(c => c.Row.ToArray()).ToList();
        List<(int Pivot, double[] Row)> solved = [];
        foreach (var row in rows)
        {
            var position = free.FindIndex(j => row[j] != 0);
            if (position < 0)
            {
                continue;
            }

            var pivot = free[position];
            free.RemoveAt(position);
            solved.Add((pivot, row));
            foreach (var other in rows.Where(other => other != row))
            {
                var factor = other[pivot] / row[pivot];
                for (var j = 0; j < row.Length; j++)
                {
                    other[j] = Cancel(other[j] - (factor * row[j]), Math.Abs(other[j]));
                }
            }
        }

        return free.Select(j =>
            solved.Where(s => s.Row[j] != 0).Select(s => (s.Pivot, -s.Row[j] / s.Row[s.Pivot])).Prepend((j, 1)).ToArray());
    }

    // Null if no small multiple moves the discrete variables by whole numbers.
    private static WalkDirection? Along((int Index, double Rate)[] terms, Variable[] variables, LinearConstraint[] constraints)
    {
        var discrete = terms.Where(term => variables[term.Index].IsDiscrete).ToArray();
        var multiple = Enumerable
            .Range(1, 1000)
            .FirstOrDefault(k => discrete.All(term => Math.Abs((k * term.Rate) - Math.Round(k * term.Rate)) < Tiny));
        if (multiple == 0)
        {
            return null;
        }

        terms =
        [
            .. terms.Select(t => (t.Index, variables[t.Index].IsDiscrete ? Math.Round(multiple * t.Rate) : multiple * t.Rate)),
        ];
        var rates = constraints.Select(c =>
            Cancel(terms.Sum(t => c.Row[t.Index] * t.Rate), terms.Sum(t => Math.Abs(c.Row[t.Index] * t.Rate))));
        return new(terms, [.. rates], discrete.Length > 0);
    }

    private static double Cancel(double sum, double size) => Math.Abs(sum) <= Tiny * size ? 0 : sum;
}
