using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Runner.Tests;

public sealed class BinderTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_dictionary_keeps_the_case_and_order_of_its_keys_and_binds_its_values()
    {
        var source = Path.GetFullPath(scratch.Write("in.template", "x"));

        var (options, files) = Bind("""
            { "env": { "b": "1", "B": "2", "$schema": "3" }, "read": { "Wait": { "column": 4 } },
              "templates": { "in.dat": "in.template" } }
            """);

        Assert.Equal(["b=1", "B=2", "$schema=3"], options.Env.Select(pair => $"{pair.Key}={pair.Value}"));
        Assert.Equal(4, options.Read["Wait"].Column);
        Assert.Equal(source, options.Templates["in.dat"]);
        Assert.Equal(["in.template"], files.Hashes.Keys);
    }

    [Theory]
    [InlineData("""{ "env": { "A": "1", "A": "2" } }""", "\"A\" is given twice")]
    [InlineData("""{ "env": { "A": 1 } }""", "\"A\" in \"env\" must be text, not 1. Put it in quotes.")]
    [InlineData("""{ "env": ["A=1"] }""", "\"env\" must be an object in { }, not a list.")]
    [InlineData("""{ "read": { "w": { "colum": 1 } } }""", "Did you mean \"column\"?")]
    [InlineData("""{ "templates": { "a": "." } }""", "is a folder")]
    [InlineData("""{ "copy": ["mesh"] }""", "file or folder \"mesh\" was not found")]
    [InlineData("""{ "copy": ["."] }""", "holds the study itself")]
    public void A_wrong_entry_is_refused_by_name(string json, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Bind(json)).Message);

    [Fact]
    public void The_schema_describes_a_dictionarys_values() => Assert.Equal(
        "integer",
        (string?)RecordSchema.Of(typeof(Options))["properties"]!["read"]!["additionalProperties"]!["properties"]!["column"]!["type"]);

    [Fact]
    public void A_folders_hash_follows_its_names_and_contents_but_not_its_place_or_litter()
    {
        string Hash(string name, params string[] files)
        {
            Array.ForEach(files, file => scratch.Write($"{name}/{file.Split('=')[0]}", file.Split('=')[1]));
            return Bind($$"""{ "copy": ["{{name}}"] }""").Files.Hashes[name];
        }

        var first = Hash("first", "a=1", "deep/b=2");

        Assert.Equal(first, Hash("moved", "deep/b=2", "a=1", ".DS_Store=0"));
        Assert.NotEqual(first, Hash("edited", "a=1", "deep/b=3"));
        Assert.NotEqual(first, Hash("renamed", "a=1", "deep/c=2"));
        Assert.NotEqual(first, Hash("grown", "a=1", "deep/b=2", ".hidden="));
    }

    private (Options Options, InputFiles Files) Bind(string json)
    {
        var (diagnostics, files) = (new Diagnostics(null), new InputFiles(scratch.Folder));
        var options = new Binder(diagnostics, files).Bind(SourceNode.Parse(json), typeof(Options), "the options");
        diagnostics.ThrowIfAny();
        return ((Options)options!, files);
    }

    public sealed record Reading(int Column = 0);

    public sealed record Options
    {
        public IReadOnlyDictionary<string, string> Env { get; init; } = new Dictionary<string, string>();

        public IReadOnlyDictionary<string, Reading> Read { get; init; } = new Dictionary<string, Reading>();

        [DataFile]
        public IReadOnlyDictionary<string, string> Templates { get; init; } = new Dictionary<string, string>();

        [DataFile(AllowsFolder = true)]
        public IReadOnlyList<string> Copy { get; init; } = [];
    }
}
