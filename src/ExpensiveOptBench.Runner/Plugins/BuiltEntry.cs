using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace ExpensiveOptBench.Runner.Plugins;

/// <summary>An optimiser in an entry's DLL, as far as its metadata tells. None of the DLL's code runs for this.</summary>
/// <param name="Library">Within the entry's folder.</param>
/// <param name="Id">As in its attribute.</param>
internal sealed record BuiltEntry(string Library, string Id)
{
    private const int MostAncestors = 16;

    public EntryGoal Goal { get; private init; }

    public Needs Needs { get; private init; }

    public bool UsesHistory { get; private init; }

    /// <param name="folder">The entry's.</param>
    /// <param name="files">What it holds.</param>
    /// <param name="id">The one that its statement picks, if any.</param>
    /// <exception cref="InputException">There is none, or there are several.</exception>
    public static BuiltEntry In(string folder, EntryFiles files, string? id)
    {
        // A build leaves copies at several depths, of which the topmost is taken.
        var found = files.Items.Where(IsLibrary).OrderBy(item => item.Name.Count('/'))
            .SelectMany(item => Declared(folder, item.Name)).DistinctBy(one => one.Id).ToList();
        var nested = files.Items.Select(item => item.Name).OrderBy(name => name.Count('/'))
            .FirstOrDefault(name => Path.GetFileName(name).Equals(EntryStatement.FileName, StringComparison.OrdinalIgnoreCase));
        if (found.Count == 0 && nested?.LastIndexOf('/') is > 0 and var end)
        {
            throw new InputException(
                $"its {EntryStatement.FileName} lies too deep, in \"{nested[..end]}\". Move the files up out of that folder.");
        }

        var ids = string.Join(", ", found.Select(one => $"\"{one.Id}\""));
        return found.FindAll(one => id is null || one.Id == id) is [var only] ? only : throw new InputException(found.Count == 0
            ? $"it holds neither a built optimiser nor an {EntryStatement.FileName} with a command, such as "
                + $"{EntryStatement.Example}. Add one of them."
            : $"it holds the optimisers {ids}. Name one of them under \"optimiser\" in {EntryStatement.FileName}.");
    }

    private static bool IsLibrary(EntryItem item) =>
        item.Length > 0 && item.Name.EndsWith(".dll", StringComparison.OrdinalIgnoreCase)
        && !item.Name.Split('/').Intersect(PluginCatalogue.SkippedFolders).Any();

    private static List<BuiltEntry> Declared(string folder, string library)
    {
        try
        {
            using var image = new PEReader(File.OpenRead(Path.Combine(folder, library)));
            var metadata = image.GetMetadataReader();
            return
            [
                .. from type in metadata.TypeDefinitions.Select(metadata.GetTypeDefinition)
                   from attribute in type.GetCustomAttributes().Select(metadata.GetCustomAttribute)
                   where PluginAssembly.KindOf(metadata, attribute) == PluginKind.Optimiser
                   select Read(library, metadata.GetBlobReader(attribute.Value), Classifies(metadata, type, MostAncestors)),
            ];
        }
        catch (Exception error) when (error is not (IOException or UnauthorizedAccessException))
        {
            // It is a native library or is damaged, and the reader has many ways of saying so.
            return [];
        }
    }

    // A prolog and three texts, then the named arguments, each with its kind, type, name and value (ECMA-335, II.23.3).
    private static BuiltEntry Read(string library, BlobReader blob, bool classifies)
    {
        blob.Offset = 2;
        string?[] texts = [blob.ReadSerializedString(), blob.ReadSerializedString(), blob.ReadSerializedString()];
        Dictionary<string, int> named = [];
        for (int left = blob.ReadUInt16(); left > 0; left--)
        {
            blob.Offset++;
            var isEnum = blob.ReadSerializationTypeCode() == SerializationTypeCode.Enum && blob.ReadSerializedString() != null;
            named[blob.ReadSerializedString() ?? ""] = isEnum ? blob.ReadInt32() : blob.ReadByte();
        }

        var entersAny = named.GetValueOrDefault(nameof(OptimiserAttribute.EntersAnyGoal)) != 0;
        return new(library, texts[0] ?? "")
        {
            Goal = !classifies ? EntryGoal.Minimise : entersAny ? EntryGoal.Any : EntryGoal.Threshold,
            Needs = (Needs)named.GetValueOrDefault(nameof(OptimiserAttribute.Needs)),
            UsesHistory = named.GetValueOrDefault(nameof(OptimiserAttribute.UsesHistory)) != 0,
        };
    }

    private static bool Classifies(MetadataReader metadata, TypeDefinition type, int ancestorsLeft) =>
        type.GetInterfaceImplementations().Select(one => metadata.GetInterfaceImplementation(one).Interface).Any(face =>
            face.Kind == HandleKind.TypeReference && metadata.StringComparer.Equals(
                metadata.GetTypeReference((TypeReferenceHandle)face).Name, nameof(IThresholdOptimiser)))
        || (ancestorsLeft > 0 && type.BaseType is { Kind: HandleKind.TypeDefinition, IsNil: false } parent
            && Classifies(metadata, metadata.GetTypeDefinition((TypeDefinitionHandle)parent), ancestorsLeft - 1));
}
