using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Workbench.Authoring;

/// <summary>The JSON Schema of study files, with each plug-in's options. Draft 7 is the one that editors support best.</summary>
internal static class StudySchema
{
    private static readonly JsonSerializerOptions Layout =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>The schema's text, ending in a line feed. Plug-ins that cannot be loaded become warnings.</summary>
    public static string Of(PluginCatalogue catalogue)
    {
        var (schema, definitions) = (RecordSchema.Of(typeof(StudyFile)), new JsonObject());
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "ExpensiveOptBench study");
        schema["properties"]!.AsObject().Insert(0, "$schema", new JsonObject { ["type"] = "string" });
        schema["required"] = RecordSchema.ArrayOf(["problems", "optimisers"]);

        // Visual Studio Code reads these two, and then accepts what eob does.
        (schema["allowComments"], schema["allowTrailingCommas"]) = (true, true);
        foreach (var kind in Enum.GetValues<PluginKind>())
        {
            var (plugins, ids) = (catalogue.Loadable(catalogue.All(kind)), $"{Plugin.Noun(kind)}Id");
            definitions[ids] = Ids(plugins);
            Entries(schema["properties"]![$"{Plugin.Noun(kind)}s"]!.AsObject(), plugins, $"#/definitions/{ids}");
        }

        schema["definitions"] = definitions;
        return schema.ToJsonString(Layout) + "\n";
    }

    // Known ids are offered, and any other is allowed: it may come from "pluginPaths".
    private static JsonObject Ids(List<Plugin> plugins) => new()
    {
        ["anyOf"] = new JsonArray(
        [
            .. plugins.Select(one => new JsonObject { ["const"] = one.Id, ["description"] = one.Class.Attribute.Summary }),
            new JsonObject { ["type"] = "string" },
        ]),
    };

    private static void Entries(JsonObject list, List<Plugin> plugins, string ids)
    {
        var entry = list["items"]!.DeepClone();
        entry["properties"]!["use"]!["allOf"] = new JsonArray(Reference(ids));
        entry["allOf"] = new JsonArray([.. plugins.Select(OptionsRule)]);
        if (entry["properties"]![SuiteEntry.Key] is not null)
        {
            entry.AsObject().Remove("required");
            entry["oneOf"] = new JsonArray(Requiring("use"), Requiring(SuiteEntry.Key));
        }

        list["items"] = new JsonObject { ["anyOf"] = new JsonArray(Reference(ids), entry) };
        list["minItems"] = 1;
        list.Remove("default");
    }

    private static JsonObject OptionsRule(Plugin plugin)
    {
        var options = RecordSchema.Of(plugin.Class.OptionsType ?? typeof(object));
        var then = Having("options", options);
        if (options.Remove("required", out var required))
        {
            // An option that is varied is not among the options.
            var stated = Having("options", new() { ["required"] = required });
            stated["required"] = RecordSchema.ArrayOf(["options"]);
            then["anyOf"] = new JsonArray(stated, Requiring(Sweep.Key));
        }

        var condition = Having("use", new() { ["const"] = plugin.Id });
        condition["required"] = RecordSchema.ArrayOf(["use"]);
        return new() { ["if"] = condition, ["then"] = then };
    }

    private static JsonObject Requiring(string key) => new() { ["required"] = RecordSchema.ArrayOf([key]) };

    private static JsonObject Having(string key, JsonObject schema) =>
        new() { ["properties"] = new JsonObject { [key] = schema } };

    private static JsonObject Reference(string pointer) => new() { ["$ref"] = pointer };
}
