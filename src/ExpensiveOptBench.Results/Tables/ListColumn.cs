using Parquet;
using Parquet.Schema;

namespace ExpensiveOptBench.Results.Tables;

/// <summary>Lists of numbers in Parquet's flat form: values, with definition and repetition levels.</summary>
internal static class ListColumn
{
    public static Task Write(ParquetRowGroupWriter group, DataField field, List<IReadOnlyList<double>> lists)
    {
        var values = new double[lists.Sum(list => list.Count)];
        var definitions = new int[lists.Sum(list => Math.Max(1, list.Count))];
        var repetitions = new int[definitions.Length];
        int value = 0, slot = 0, present = field.MaxDefinitionLevel;
        foreach (var list in lists)
        {
            if (list.Count == 0)
            {
                definitions[slot++] = present - 1;
            }

            for (var j = 0; j < list.Count; j++, slot++)
            {
                (values[value++], definitions[slot], repetitions[slot]) = (list[j], present, j == 0 ? 0 : 1);
            }
        }

        return group.WriteAllPartsAsync<double>(field, values, definitions, repetitions, CancellationToken.None);
    }

    public static async Task<List<IReadOnlyList<double>>> Read(ParquetRowGroupReader group, DataField field)
    {
        var slots = (int)group.GetMetadata(field)!.MetaData!.NumValues;
        var (values, definitions, repetitions) = (new double[slots], new int[slots], new int[slots]);
        await group.ReadRawAsync<double>(field, values, definitions, repetitions, CancellationToken.None).ConfigureAwait(false);
        List<IReadOnlyList<double>> lists = [];
        for (int slot = 0, value = 0; slot < slots;)
        {
            var first = value;
            do
            {
                value += definitions[slot++] == field.MaxDefinitionLevel ? 1 : 0;
            }
            while (slot < slots && repetitions[slot] != 0);
            lists.Add(values[first..value]);
        }

        return lists;
    }
}
