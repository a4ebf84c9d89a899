using System.Collections.Concurrent;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Security.Cryptography;
using System.Text;
using ExpensiveOptBench.Runner.Binding;
using McMaster.NETCore.Plugins;

namespace ExpensiveOptBench.Runner.Plugins;

/// <summary>A DLL that may hold plug-ins. Its metadata is read at once, but it is loaded only when one of them is used.</summary>
internal sealed class PluginAssembly
{
    private static readonly AssemblyName Contract = typeof(IProblem).Assembly.GetName();

    // A user's DLL is loaded anew for each thread's catalogue, so that its static fields are not shared. Built-ins keep no such
    // state, and would only be compiled again for each.
    private static readonly ConcurrentDictionary<string, Lazy<Assembly>> BuiltIns = [];

    private readonly Lazy<Assembly> assembly;
    private readonly Lazy<string> hash;

    public PluginAssembly(string path, bool builtIn)
    {
        (Path, BuiltIn) = (path, builtIn);
        assembly = builtIn ? BuiltIns.GetOrAdd(path, Loader) : Loader(path);
        hash = new(() =>
            Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(string.Concat(Files().Select(InputFiles.Hash))))));
    }

    public string Path { get; }

    public bool BuiltIn { get; }

    /// <summary>Covers the DLL and the libraries beside it that it refers to, directly or not.</summary>
    public string Hash => hash.Value;

    /// <summary>The plug-ins that the DLL declares; none if it is a native or an ordinary library.</summary>
    /// <exception cref="BadImageFormatException">It is no DLL at all.</exception>
    public List<Plugin> Declared() => Inspect<Plugin>(Path, metadata =>
        {
            List<Plugin> found = [];
            foreach (var type in metadata.TypeDefinitions)
            {
                foreach (var attribute in metadata.GetTypeDefinition(type).GetCustomAttributes().Select(metadata.GetCustomAttribute))
                {
                    if (KindOf(metadata, attribute) is { } kind)
                    {
                        var token = System.Reflection.Metadata.Ecma335.MetadataTokens.GetToken(type);
                        found.Add(new(this, kind, TextArguments(metadata, attribute, 1)[0] ?? "", token));
                    }
                }
            }

            return found;
        });

    /// <summary>The value of an <c>AssemblyMetadata</c> item of its project, if it has one with that key.</summary>
    public string? Metadata(string key) => Attributes(typeof(AssemblyMetadataAttribute), 2).Find(pair => pair[0] == key)?[1];

    public List<Suite> Suites() => Attributes(typeof(SuiteAttribute), 4)
        .ConvertAll(texts => new Suite(this, texts[0] ?? "", texts[1] ?? "", texts[2] ?? "", texts[3] ?? ""));

    public Type Load(int token)
    {
        var needed = References(Path).Find(reference => reference.Name == Contract.Name).Version;
        return needed > Contract.Version
            ? throw new InputException(
                $"it was built for contract {needed.ToString(3)}, "
                    + $"which is newer than this eob's {Contract.Version!.ToString(3)}. Update eob, or "
                    + $"build it against {Contract.Name} {Contract.Version.ToString(3)}.")
            : assembly.Value.ManifestModule.ResolveType(token);
    }

    private static Lazy<Assembly> Loader(string path) =>
        new(() => PluginLoader.CreateFromAssemblyFile(path, [typeof(IProblem)]).LoadDefaultAssembly());

    private static List<T> Inspect<T>(string path, Func<MetadataReader, List<T>> read)
    {
        using var image = new PEReader(File.OpenRead(path));
        return image.PEHeaders.IsCoffOnly ? throw new BadImageFormatException()
            : image.HasMetadata ? read(image.GetMetadataReader())
            : [];
    }

    private static List<(string Name, Version Version)> References(string path) =>
        Inspect<(string, Version)>(path, metadata =>
            [
                .. metadata
                    .AssemblyReferences.Select(metadata.GetAssemblyReference)
                    .Select(reference => (metadata.GetString(reference.Name), reference.Version)),
            ]);

    public static PluginKind? KindOf(MetadataReader metadata, CustomAttribute attribute) =>
        IsOfType(metadata, attribute, typeof(ProblemAttribute)) ? PluginKind.Problem
        : IsOfType(metadata, attribute, typeof(OptimiserAttribute)) ? PluginKind.Optimiser
        : null;

    private static bool IsOfType(MetadataReader metadata, CustomAttribute attribute, Type wanted)
    {
        if (attribute.Constructor.Kind != HandleKind.MemberReference
            || metadata.GetMemberReference((MemberReferenceHandle)attribute.Constructor).Parent
                is not { Kind: HandleKind.TypeReference } parent)
        {
            return false;
        }

        var type = metadata.GetTypeReference((TypeReferenceHandle)parent);
        return metadata.StringComparer.Equals(type.Namespace, wanted.Namespace!)
            && metadata.StringComparer.Equals(type.Name, wanted.Name);
    }

    // The blob is a two-byte prolog, then the constructor's arguments (ECMA-335, II.23.3).
    private static string?[] TextArguments(MetadataReader metadata, CustomAttribute attribute, int count)
    {
        var blob = metadata.GetBlobReader(attribute.Value);
        blob.Offset = 2;
        return [.. Enumerable.Range(0, count).Select(_ => blob.ReadSerializedString())];
    }

    // The text arguments of each of the assembly's own attributes of one type.
    private List<string?[]> Attributes(Type type, int arguments) => Inspect<string?[]>(Path, metadata =>
        [
            .. from attribute in metadata.GetCustomAttributes(EntityHandle.AssemblyDefinition).Select(metadata.GetCustomAttribute)
               where IsOfType(metadata, attribute, type)
               select TextArguments(metadata, attribute, arguments),
        ]);

    private List<string> Files()
    {
        List<string> files = [Path];
        for (var next = 0; next < files.Count; next++)
        {
            files.AddRange([
                .. References(files[next])
                    .Where(reference => reference.Name != Contract.Name)
                    .Select(reference => System.IO.Path.Combine(System.IO.Path.GetDirectoryName(Path)!, reference.Name + ".dll"))
                    .Where(File.Exists)
                    .Except(files),
            ]);
        }

        return files;
    }
}
