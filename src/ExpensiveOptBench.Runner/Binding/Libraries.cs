using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Text;

namespace ExpensiveOptBench.Runner.Binding;

/// <summary>
/// Finds the libraries beside a program that it names, and those that they name. The launcher of a .NET program has the same
/// bytes whatever its code, which is in such a library.
/// </summary>
internal static class Libraries
{
    private const int LongestSearch = 64 << 20;

    public static List<string> Of(string program)
    {
        var real = CommandFiles.RealPath(program);
        var unused = Beside(real);
        List<string> found = [real];
        for (var next = 0; next < found.Count && unused.Count > 0; next++)
        {
            var named = unused.Where(NamedBy(found[next])).ToList();
            found.AddRange(named);
            unused.RemoveAll(named.Contains);
        }

        return found[1..];
    }

    /// <summary>A file's first bytes; none if it cannot be read.</summary>
    public static byte[] Start(string path, int most)
    {
        try
        {
            // A named pipe has no length, and would block the reader.
            if (!File.Exists(path) || new FileInfo(CommandFiles.RealPath(path)).Length is not (> 0 and var length))
            {
                return [];
            }

            using var file = File.OpenRead(path);
            var bytes = new byte[Math.Min(length, most)];
            file.ReadExactly(bytes);
            return bytes;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    // A self-contained program also brings the framework, which is not the user's.
    private static List<string> Beside(string program) =>
    [
        .. from path in Directory.EnumerateFiles(Path.GetDirectoryName(program)!, "*", new EnumerationOptions())
           let name = Path.GetFileName(path).ToLowerInvariant()
           where Path.GetExtension(name) is ".dll" or ".so" or ".dylib" || name.Contains(".so.")
           where path != program && name.Split('.')[0] is not ("system" or "microsoft" or "netstandard" or "mscorlib")
           where !name.Contains("hostfxr")
           orderby name
           select path,
    ];

    private static Func<string, bool> NamedBy(string file)
    {
        var bytes = Start(file, LongestSearch);
        var references = References(bytes);
        var twin = Path.GetExtension(file).Equals(".exe", StringComparison.OrdinalIgnoreCase) ? file[..^4] : file;
        return library => library == twin + ".dll"
            || (references?.Overlaps([Path.GetFileName(library), Path.GetFileNameWithoutExtension(library)])
                ?? bytes.AsSpan().IndexOf(Encoding.UTF8.GetBytes(Path.GetFileName(library))) >= 0);
    }

    // The assemblies that a .NET assembly refers to, and the native libraries that it imports; null for any other file.
    private static HashSet<string>? References(byte[] bytes)
    {
        try
        {
            using var image = new PEReader(new MemoryStream(bytes));
            if (bytes is not [(byte)'M', (byte)'Z', ..] || !image.HasMetadata)
            {
                return null;
            }

            var metadata = image.GetMetadataReader();
            var native = Enumerable.Range(1, metadata.GetTableRowCount(TableIndex.ModuleRef))
                .Select(row => metadata.GetString(metadata.GetModuleReference(MetadataTokens.ModuleReferenceHandle(row)).Name));
            return new(
                metadata.AssemblyReferences.Select(one => metadata.GetString(metadata.GetAssemblyReference(one).Name))
                    .Concat(native.SelectMany(name => new[] { name, $"lib{name}" })),
                StringComparer.OrdinalIgnoreCase);
        }
        catch (BadImageFormatException)
        {
            return null;
        }
    }
}
