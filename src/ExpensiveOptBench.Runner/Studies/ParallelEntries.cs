using System.Text.Json;
using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Runner.Studies;

/// <summary>Applies a study's <c>parallel</c>, a number or a list of them, to its optimisers.</summary>
internal static class ParallelEntries
{
    public const int MostSlots = 1024;

    /// <summary>Each optimiser once for each number. Errors go to <paramref name="diagnostics"/>.</summary>
    public static IReadOnlyList<OptimiserChoice> Of(StudyFile file, Diagnostics diagnostics)
    {
        if (file.Parallel is not { } given)
        {
            return file.Optimisers;
        }

        var isList = given.Kind == JsonValueKind.Array;
        var counts = (isList ? given.Children : [given]).Select(node => Scalars.Read(node.Value, typeof(int)) as int?).ToList();
        if (counts.Count == 0 || counts.Where(count => count is >= 1 and <= MostSlots).Distinct().Count() < counts.Count)
        {
            diagnostics.Add(
                given,
                $"\"parallel\" must be a whole number from 1 to {MostSlots}, or a list of different ones such as [1, 4, 16], "
                    + $"not {given}.");
            return file.Optimisers;
        }

        return
        [
            .. from choice in file.Optimisers
               from count in counts
               select choice with
               {
                   As = isList && count > 1 ? $"{choice.Label} x{count}" : choice.As,
                   Parallel = count > 1 ? count : null,
                   Method = isList ? choice.Label : null,
               },
        ];
    }
}
