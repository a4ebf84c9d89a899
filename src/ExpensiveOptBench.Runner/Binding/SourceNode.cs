using System.Text;
using System.Text.Json;

namespace ExpensiveOptBench.Runner.Binding;

/// <summary>A JSON value that knows its line, which System.Text.Json's own trees do not keep.</summary>
internal sealed class SourceNode
{
    public const int DeepestNesting = 32;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        MaxDepth = DeepestNesting,
    };

    private SourceNode(JsonElement value, int line) => (Value, Line) = (value, line);

    public JsonElement Value { get; }

    /// <summary>From 1. For a member of an object, the line of its key.</summary>
    public int Line { get; }

    /// <summary>The key, for a member of an object.</summary>
    public string Key { get; private set; } = "";

    /// <summary>The items of a list, or the members of an object.</summary>
    public List<SourceNode> Children { get; } = [];

    public JsonValueKind Kind => Value.ValueKind;

    /// <summary>Parses JSON with comments and trailing commas.</summary>
    /// <exception cref="JsonException">It is not JSON.</exception>
    public static SourceNode Parse(string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        var root = JsonElement.Parse(bytes, Lenient);
        var reader = new Utf8JsonReader(bytes, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
        var lines = new Queue<int>();
        for (int line = 1, counted = 0, keyLine = 0; reader.Read();)
        {
            line += bytes.AsSpan(counted, (int)reader.TokenStartIndex - counted).Count((byte)'\n');
            counted = (int)reader.TokenStartIndex;
            RefuseBrokenEscape(ref reader, line);
            if (reader.TokenType == JsonTokenType.PropertyName)
            {
                keyLine = line;
            }
            else if (reader.TokenType is not (JsonTokenType.EndArray or JsonTokenType.EndObject))
            {
                lines.Enqueue(keyLine > 0 ? keyLine : line);
                keyLine = 0;
            }
        }

        return Build(root, lines.Dequeue);
    }

    /// <summary>A value that has no text of its own, placed on one line.</summary>
    public static SourceNode Of(JsonElement value, int line = 0) => Build(value, () => line);

    /// <summary>Anything that can be written as JSON, placed on one line.</summary>
    public static SourceNode From<T>(T value, int line = 0) => Of(JsonSerializer.SerializeToElement(value), line);

    /// <summary>An object with no members.</summary>
    public static SourceNode Empty(int line = 0) => Of(JsonElement.Parse("{}"), line);

    /// <summary>A list of one item, on that item's line.</summary>
    public static SourceNode ListOf(SourceNode item) => ListOf([item], item.Line);

    public static SourceNode ListOf(IReadOnlyList<SourceNode> items, int line)
    {
        var list = new SourceNode(JsonSerializer.SerializeToElement(items.Select(item => item.Value)), line);
        list.Children.AddRange(items);
        return list;
    }

    /// <summary>This object with a member added or replaced, unless that is null. All keep their lines and order.</summary>
    public SourceNode With(string key, SourceNode? member)
    {
        if (member is null)
        {
            return this;
        }

        var named = new SourceNode(member.Value, member.Line) { Key = key };
        named.Children.AddRange(member.Children);
        return WithMembers(
            Member(key) is { } old ? Children.ConvertAll(child => child == old ? named : child) : [.. Children, named]);
    }

    public SourceNode Without(string key) =>
        Member(key) is { } member ? WithMembers([.. Children.Where(child => child != member)]) : this;

    public SourceNode? Member(string key) => Children.Find(child => child.Key.Equals(key, StringComparison.OrdinalIgnoreCase));

    /// <summary>The member, unless it is null, which stands for leaving it out.</summary>
    public SourceNode? Stated(string key) => Member(key) is { Kind: not JsonValueKind.Null } member ? member : null;

    public IEnumerable<SourceNode> Descendants() => Children.SelectMany(child => child.Descendants().Prepend(child));

    /// <summary>The value as a message would quote it.</summary>
    public override string ToString() => Kind switch
    {
        JsonValueKind.Object => "an object",
        JsonValueKind.Array => "a list",
        _ => Value.GetRawText() is { Length: > 60 } text ? text[..60] + "..." : Value.GetRawText(),
    };

    private static void RefuseBrokenEscape(ref Utf8JsonReader reader, int line)
    {
        try
        {
            _ = reader.ValueIsEscaped ? reader.GetString() : null;
        }
        catch (InvalidOperationException)
        {
            throw new JsonException("A \\u escape is half of a character.", path: null, line - 1, bytePositionInLine: null);
        }
    }

    private static SourceNode Build(JsonElement value, Func<int> nextLine)
    {
        var node = new SourceNode(value, nextLine());
        if (value.ValueKind == JsonValueKind.Array)
        {
            node.Children.AddRange(value.EnumerateArray().Select(item => Build(item, nextLine)));
        }
        else if (value.ValueKind == JsonValueKind.Object)
        {
            foreach (var member in value.EnumerateObject())
            {
                node.Children.Add(Build(member.Value, nextLine));
                node.Children[^1].Key = member.Name;
            }
        }

        return node;
    }

    private SourceNode WithMembers(List<SourceNode> members)
    {
        // A doubled key stays among the children, where binding reports it.
        var values = members.DistinctBy(member => member.Key).ToDictionary(member => member.Key, member => member.Value);
        var node = new SourceNode(JsonSerializer.SerializeToElement(values), Line);
        node.Children.AddRange(members);
        return node;
    }
}
