using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace ExpensiveOptBench.Runner.Binding;

/// <summary>The settable members of a record of options, whether it has init properties or a primary constructor.</summary>
internal sealed class RecordShape
{
    private readonly ConstructorInfo constructor;

    public RecordShape(Type type)
    {
        constructor = type.GetConstructors().MinBy(candidate => candidate.GetParameters().Length)
            ?? throw new InputException($"{type.Name} cannot hold options: it has no public constructor.");
        var parameters = constructor.GetParameters();
        Members =
        [
            .. type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
                .OrderBy(property => property.DeclaringType == type)
                .ThenBy(property => property.MetadataToken)
                .Select(property => new Member(
                    property,
                    Array.Find(parameters, p => property.Name.Equals(p.Name, StringComparison.OrdinalIgnoreCase))))
                .Where(member => member.Parameter is not null || member.Property.SetMethod?.IsPublic == true),
        ];
    }

    public IReadOnlyList<Member> Members { get; }

    /// <summary>The item type of a list or array; null for any other type.</summary>
    public static Type? ItemType(Type type) =>
        type.IsArray ? type.GetElementType()
        : type.GenericTypeArguments is [var item] && type.IsAssignableFrom(typeof(List<>).MakeGenericType(item)) ? item
        : null;

    /// <summary>The value type of a dictionary whose keys are text; null for any other type.</summary>
    public static Type? EntryType(Type type) =>
        type.GenericTypeArguments is [_, var value]
        && type.IsAssignableFrom(typeof(Dictionary<,>).MakeGenericType(typeof(string), value))
            ? value
            : null;

    /// <summary>Whether the type is written as an object with known keys.</summary>
    public static bool IsRecord(Type type) =>
        type.IsClass && !Scalars.IsScalar(type) && (ItemType(type) ?? EntryType(type)) is null && type != typeof(SourceNode);

    /// <summary>The spelling of an enum's values in JSON.</summary>
    public static IEnumerable<string> Choices(Type type) =>
        Enum.GetNames(type).Select(JsonNamingPolicy.KebabCaseLower.ConvertName);

    /// <summary>An instance with these values, and defaults for the other members.</summary>
    public object Create(IReadOnlyDictionary<Member, object?> values)
    {
        var arguments = constructor
            .GetParameters()
            .Select(parameter =>
                values.FirstOrDefault(value => value.Key.Parameter == parameter) is { Key: not null } given ? given.Value
                : parameter.HasDefaultValue ? parameter.DefaultValue
                : null);
        var record = constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, [.. arguments], null);
        foreach (var (member, value) in values.Where(value => value.Key.Parameter is null))
        {
            member.Property.SetValue(record, value, BindingFlags.DoNotWrapExceptions, null, null, null);
        }

        return record;
    }

    /// <summary>The defaults as JSON, by key. Required members, and those whose default is null, have none.</summary>
    public Dictionary<string, JsonElement> Defaults()
    {
        var blank = Create(new Dictionary<Member, object?>());
        return Members
            .Where(member => !member.IsRequired)
            .Select(member => (member.Key, Value: member.Property.GetValue(blank)))
            .Where(pair => pair.Value is not (null or JsonElement { ValueKind: JsonValueKind.Undefined }))
            .ToDictionary(pair => pair.Key, pair => JsonSerializer.SerializeToElement(pair.Value, DefaultsJson));
    }

    private static JsonSerializerOptions DefaultsJson { get; } =
        new(JsonSerializerDefaults.Web)
        {
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        };

    internal sealed record Member(PropertyInfo Property, ParameterInfo? Parameter)
    {
        public string Key { get; } =
            Property.GetCustomAttribute<JsonPropertyNameAttribute>()?.Name
            ?? JsonNamingPolicy.CamelCase.ConvertName(Property.Name);

        /// <summary>The member's type, without <see cref="Nullable{T}"/>.</summary>
        public Type Type => Nullable.GetUnderlyingType(Property.PropertyType) ?? Property.PropertyType;

        public string Description => Attribute<DescriptionAttribute>()?.Description ?? "";

        public bool IsOperational => Attribute<OperationalAttribute>() is not null;

        public bool IsRequired =>
            Attribute<RequiredMemberAttribute>() is not null
            || Attribute<RequiredAttribute>() is not null
            || Parameter?.HasDefaultValue == false;

        public T? Attribute<T>()
            where T : Attribute => Attributes<T>().FirstOrDefault();

        public IEnumerable<T> Attributes<T>()
            where T : Attribute => Property.GetCustomAttributes<T>().Concat(Parameter?.GetCustomAttributes<T>() ?? []);
    }
}

/// <summary>Lets a plain string stand for an object that has only this key.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class ShorthandAttribute(string key) : Attribute
{
    public string Key { get; } = key;
}

/// <summary>A bound record that remembers where it was written, for later messages.</summary>
internal interface ILocated
{
    SourceNode Source { get; set; }
}
