using System.Collections;
using System.Globalization;
using DuckDB.NET.Data;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>Reads results through DuckDB, which shares no code with the writer.</summary>
internal static class Tables
{
    private static readonly string[] Names = ["runs", "evaluations", "recommendations", "iterations"];

    /// <summary>Runs SQL in which each table of the folder is a view, and gives each row as text, cells joined by "|".</summary>
    public static List<string> Query(string folder, string sql)
    {
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = string.Concat(Names.Select(name =>
            $"create view {name} as from read_parquet('{Path.Combine(folder, name + ".parquet").Replace("'", "''")}');"));
        command.ExecuteNonQuery();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        List<string> rows = [];
        while (reader.Read())
        {
            rows.Add(string.Join('|', Enumerable.Range(0, reader.FieldCount).Select(column => Text(reader.GetValue(column)))));
        }

        return rows;
    }

    /// <summary>Every row of every table, in the files' order, without the timings.</summary>
    public static List<string> Content(string folder, string where = "true") =>
        [.. Names.SelectMany(name => Query(folder, $"select columns(c -> c not like '%seconds') from {name} where {where}"))];

    private static string Text(object value) => value switch
    {
        DBNull => "null",
        IList list => $"[{string.Join(',', list.Cast<object>().Select(Text))}]",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };
}
