using System.Collections;

namespace ExpensiveOptBench.Runner.Binding;

/// <summary>Finds the data files that options name by default, as if the study file had named them.</summary>
internal sealed class DefaultFiles(InputFiles files)
{
    private const int DeepestNesting = 4;

    /// <summary>Gives full paths to the members of a new record that were left at their defaults, and returns it.</summary>
    public object Resolve(object record, IEnumerable<RecordShape.Member> members, int depth = 0)
    {
        foreach (var member in members.Where(member => member is { IsOperational: false, Property.SetMethod: not null }))
        {
            if (member.Attribute<DataFileAttribute>() is { } data)
            {
                member.Property.SetValue(record, WithFullPaths(member.Property.GetValue(record), member.Type, data.AllowsFolder));
            }
            else if (depth < DeepestNesting && HasDataFiles(member.Type) && Copy(member.Property.GetValue(record)) is { } inner)
            {
                member.Property.SetValue(record, Resolve(inner, new RecordShape(member.Type).Members, depth + 1));
            }
        }

        return record;
    }

    private static bool HasDataFiles(Type type, int depth = 0) =>
        depth < DeepestNesting && RecordShape.IsRecord(type) && type.GetConstructors().Length > 0
        && new RecordShape(type).Members.Any(member =>
            member.Attribute<DataFileAttribute>() is not null || HasDataFiles(member.Type, depth + 1));

    // A default may be shared by all instances, so it is left as it is. This is the method behind a record's `with`.
    private static object? Copy(object? record) => record?.GetType().GetMethod("<Clone>$")?.Invoke(record, null);

    private object? WithFullPaths(object? value, Type type, bool allowsFolder)
    {
        string Find(string path) => files.ResolveDefault(path, allowsFolder);
        object? resolved = value switch
        {
            string path => Find(path),
            IEnumerable<KeyValuePair<string, string>> named => named.ToDictionary(pair => pair.Key, pair => Find(pair.Value)),
            IEnumerable<string> paths when RecordShape.ItemType(type) is not null =>
                type.IsArray ? paths.Select(Find).ToArray() : (IList)paths.Select(Find).ToList(),
            _ => value,
        };
        return type.IsInstanceOfType(resolved) ? resolved : value;
    }
}
