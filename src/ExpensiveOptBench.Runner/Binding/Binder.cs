using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Json;

namespace ExpensiveOptBench.Runner.Binding;

/// <summary>Turns JSON into a typed record. Unlike a deserialiser it goes on after an error, and knows each one's line.</summary>
/// <param name="diagnostics">Receives the errors.</param>
/// <param name="files">Resolves and hashes the options that name files.</param>
internal sealed class Binder(Diagnostics diagnostics, InputFiles files)
{
    /// <summary>The record, with defaults for the members in error; null if a required member is missing or in error.</summary>
    /// <param name="node">An object.</param>
    /// <param name="type">The record's type.</param>
    /// <param name="owner">What messages call the record, as in <c>the options of "tpe"</c>.</param>
    public object? Bind(SourceNode node, Type type, string owner)
    {
        var (shape, before) = (new RecordShape(type), diagnostics.Count);
        if (Given(node, type, shape, owner) is not { } given)
        {
            return null;
        }

        Dictionary<RecordShape.Member, object?> values = [];
        foreach (var (member, child) in given)
        {
            var binder = member.IsOperational ? new Binder(diagnostics, files.Unrecorded()) : this;
            if (binder.BindMember(child, member, new(node)) is { } value)
            {
                values[member] = value;
            }
        }

        var missing = shape.Members.Where(member => member.IsRequired && !values.ContainsKey(member)).ToList();
        foreach (var member in missing.Where(member => !given.ContainsKey(member)))
        {
            diagnostics.Add(
                node,
                $"\"{member.Key}\" is missing from {owner}. Add it as {Scalars.Describe(member.Type)}. {member.Description}".TrimEnd()
            );
        }

        if (missing.Count > 0)
        {
            return null;
        }

        var record = shape.Create(values);
        Resolve(node, () => new DefaultFiles(files).Resolve(record, shape.Members.Where(member => !given.ContainsKey(member))));
        return Finish(record, node, sound: diagnostics.Count == before);
    }

    private object Finish(object record, SourceNode node, bool sound)
    {
        if (record is ILocated located)
        {
            located.Source = node;
        }

        if (sound && record is IValidatableObject rules)
        {
            foreach (var broken in rules.Validate(new ValidationContext(record)))
            {
                diagnostics.Add(
                    broken.MemberNames.Select(node.Member).FirstOrDefault(found => found is not null) ?? node,
                    broken.ErrorMessage ?? "");
            }
        }

        return record;
    }

    private Dictionary<RecordShape.Member, SourceNode>? Given(SourceNode node, Type type, RecordShape shape, string owner)
    {
        var shorthand = type.GetCustomAttribute<ShorthandAttribute>();
        if (node.Kind == JsonValueKind.String && shorthand is not null)
        {
            return new() { [shape.Members.First(member => member.Key == shorthand.Key)] = node };
        }

        if (node.Kind != JsonValueKind.Object)
        {
            diagnostics.Add(
                node,
                $"{owner} must be {(shorthand is null ? "" : "a name in quotes or ")}an object in {{ }}, not {node}.");
            return null;
        }

        Dictionary<RecordShape.Member, SourceNode> given = [];
        foreach (var child in node.Children.Where(child => child.Key != "$schema"))
        {
            if (shape.Members.FirstOrDefault(member => member.Key.Equals(child.Key, StringComparison.OrdinalIgnoreCase))
                is not { } member)
            {
                var keys = shape.Members.Select(known => known.Key).ToList();
                var choices = keys.Count == 0 ? "There are none: remove it." : $"The keys are {string.Join(", ", keys)}.";
                diagnostics.Add(
                    child,
                    $"\"{child.Key}\" is not a key of {owner}.{Diagnostics.Suggest(child.Key, keys)} {choices}");
            }
            else if (child.Kind != JsonValueKind.Null && !given.TryAdd(member, child))
            {
                diagnostics.Add(child, $"\"{child.Key}\" is given twice, here and on line {given[member].Line}. Keep one.");
            }
        }

        return given;
    }

    private object? BindMember(SourceNode node, RecordShape.Member member, CommandSetting setting)
    {
        if (BindValue(node, member.Type, $"\"{member.Key}\"", member) is not { } value)
        {
            return null;
        }

        if (member.Attributes<ValidationAttribute>().FirstOrDefault(rule => rule is not RangeAttribute && !rule.IsValid(value)) is
            { } broken)
        {
            diagnostics.Add(node, broken.FormatErrorMessage($"\"{member.Key}\""));
            return null;
        }

        return member.Attribute<CommandLineAttribute>() is { } line && value is IList<string> words
            ? Resolve(
                node, () => line.ArgumentsOnly ? files.ResolveArguments(words, setting) : files.ResolveCommand(words, setting))
            : value;
    }

    private object? BindValue(SourceNode node, Type type, string name, RecordShape.Member member)
    {
        if (type == typeof(SourceNode) || type == typeof(JsonElement))
        {
            return type == typeof(SourceNode) ? node : node.Value;
        }

        var (item, range) = (RecordShape.ItemType(type), member.Attribute<RangeAttribute>());
        if (item is not null && node.Kind == JsonValueKind.Array)
        {
            return BindList(node, type, item, $"an item of {name}", member);
        }

        var entry = RecordShape.EntryType(type);
        if (entry is not null && node.Kind == JsonValueKind.Object)
        {
            return BindDictionary(node, entry, name, member);
        }

        if (item is null && entry is null && !Scalars.IsScalar(type))
        {
            return Bind(node, type, name);
        }

        if (Scalars.Read(node.Value, type) is not { } value
            || (range is not null && value is not string && !Scalars.IsWithin(value, range)))
        {
            diagnostics.Add(node, $"{name} must be {Scalars.Describe(type, range)}, not {node}.{Hint(node, type)}");
            return null;
        }

        return value is string path && member.Attribute<DataFileAttribute>() is { } data
            ? Resolve(node, () => files.ResolveData(path, data.AllowsFolder))
            : value;
    }

    private static string Hint(SourceNode node, Type type) => node.Kind switch
    {
        not JsonValueKind.String => type == typeof(string) ? " Put it in quotes." : "",
        _ when type.IsEnum => Diagnostics.Suggest(node.Value.GetString()!, RecordShape.Choices(type)),
        _ when node.Value.GetString() is "true" or "false" => " Write it without quotes.",
        _ when node.Value.GetString() is [>= '0' and <= '9' or '-' or '+' or '.', ..] text => IsJsonNumber(text)
            ? " Write it without quotes."
            : " Write it as 1200000 or 0.5: with a point for decimals, and no commas, spaces or units.",
        _ => "",
    };

    private static bool IsJsonNumber(string text)
    {
        try
        {
            return JsonElement.Parse(text).ValueKind == JsonValueKind.Number;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private IList BindList(SourceNode node, Type type, Type item, string name, RecordShape.Member member)
    {
        var values = node
            .Children.Select(child => BindValue(child, Nullable.GetUnderlyingType(item) ?? item, name, member))
            .OfType<object>()
            .ToArray();
        var array = Array.CreateInstance(item, values.Length);
        Array.Copy(values, array, values.Length);
        return type.IsInstanceOfType(array)
            ? array
            : (IList)Activator.CreateInstance(typeof(List<>).MakeGenericType(item), [array])!;
    }

    // The keys are the user's own text, so their case and their order are kept.
    private IDictionary BindDictionary(SourceNode node, Type entry, string name, RecordShape.Member member)
    {
        var values = (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(typeof(string), entry))!;
        Dictionary<string, int> lines = [];
        foreach (var child in node.Children)
        {
            if (!lines.TryAdd(child.Key, child.Line))
            {
                diagnostics.Add(child, $"\"{child.Key}\" is given twice, here and on line {lines[child.Key]}. Keep one.");
            }
            else if (BindValue(child, Nullable.GetUnderlyingType(entry) ?? entry, $"\"{child.Key}\" in {name}", member)
                is { } value)
            {
                values[child.Key] = value;
            }
        }

        return values;
    }

    private object? Resolve(SourceNode node, Func<object> resolve)
    {
        try
        {
            return resolve();
        }
        catch (InputException error)
        {
            diagnostics.Add(node, error.Message);
            return null;
        }
    }
}
