using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.Loader;
using System.Text.RegularExpressions;
using BenchmarkDotNet.Attributes;

namespace ExpensiveOptBench.Benchmarks;

/// <summary>
/// Compares these benchmarks with those of another build. Both are loaded into one process and take short turns, so that a busy
/// machine slows both alike.
/// </summary>
internal static class SideBySide
{
    private const double Turn = 0.005, WarmUp = 1, Measuring = 1.5;
    private const int LeastPairs = 3;

    /// <param name="folder">The output folder of the other build of this project.</param>
    /// <param name="pattern">A regular expression that picks cases by name.</param>
    public static void Run(string folder, string pattern)
    {
        var (ours, theirs) = (Load(AppContext.BaseDirectory), Load(Path.GetFullPath(folder)));
        var others = Cases(theirs).ToDictionary();
        Console.WriteLine("Case\tTheirs, µs\tOurs, µs\tMedian ratio\tQuartiles\tPairs");
        var shared = Cases(ours).Where(one => others.ContainsKey(one.Name));
        foreach (var (name, prepare) in shared.Where(one => Regex.IsMatch(one.Name, pattern)))
        {
            var (before, after) = (others[name](), prepare());
            Alternate(before, after, WarmUp, leastPairs: 1);
            var pairs = Alternate(before, after, Measuring, LeastPairs);
            double[] ratios = [.. pairs.Select(pair => pair.After / pair.Before).Order()];
            double Quartile(int which) => ratios[which * ratios.Length / 4];
            Console.WriteLine(
                $"{name}\t{1e6 * pairs.Average(pair => pair.Before):F3}\t{1e6 * pairs.Average(pair => pair.After):F3}"
                + $"\t{Quartile(2):F2}\t{Quartile(1):F2}-{Quartile(3):F2}\t{pairs.Count}");
        }
    }

    private static double CpuSeconds => Environment.CpuUsage.TotalTime.TotalSeconds;

    private static List<(double Before, double After)> Alternate(
        Func<double> before, Func<double> after, double seconds, int leastPairs)
    {
        List<(double, double)> pairs = [];
        for (var end = CpuSeconds + seconds; pairs.Count < leastPairs || CpuSeconds < end;)
        {
            var isOursFirst = pairs.Count % 2 == 0;
            var (first, second) = isOursFirst ? (after(), before()) : (before(), after());
            pairs.Add(isOursFirst ? (second, first) : (first, second));
        }

        return pairs;
    }

    private static Assembly Load(string folder)
    {
        var build = new Build(folder);
        return build.LoadFromAssemblyPath(Path.Combine(folder, typeof(SideBySide).Assembly.ManifestModule.Name));
    }

    private static IEnumerable<(string Name, Func<Func<double>> Prepare)> Cases(Assembly build) =>
        from type in build.GetExportedTypes().Where(type => !type.IsAbstract)
        from method in Marked<BenchmarkAttribute>(type)
        from settings in type.GetProperties().Where(property => property.IsDefined(typeof(ParamsAttribute))).Aggregate(
            (IEnumerable<(PropertyInfo Property, object? Value)[]>)[[]],
            (rows, property) => rows.SelectMany(
                _ => property.GetCustomAttribute<ParamsAttribute>()!.Values,
                (row, value) => row.Append((property, value)).ToArray()))
        select (
            string.Join(' ', [$"{type.Name}.{method.Name}", .. settings.Select(setting => setting.Value)]),
            new Func<Func<double>>(() => Prepare(type, method, settings)));

    /// <summary>Gives a function that takes one turn, and returns the CPU seconds per call.</summary>
    private static Func<double> Prepare(Type type, MethodInfo method, (PropertyInfo Property, object? Value)[] settings)
    {
        var instance = Activator.CreateInstance(type);
        Array.ForEach(settings, setting => setting.Property.SetValue(instance, setting.Value));
        Array.ForEach(Marked<GlobalSetupAttribute>(type), setup => setup.Invoke(instance, null));
        var call = Expression.Lambda<Action>(Expression.Call(Expression.Constant(instance), method)).Compile();
        var (setups, calls) = (Marked<IterationSetupAttribute>(type), 1);
        return () =>
        {
            Array.ForEach(setups, setup => setup.Invoke(instance, null));
            var start = CpuSeconds;
            for (var i = 0; i < calls; i++)
            {
                call();
            }

            var seconds = CpuSeconds - start;
            var each = seconds / calls;
            calls *= setups.Length == 0 && seconds < Turn ? 2 : 1;
            return each;
        };
    }

    private static MethodInfo[] Marked<T>(Type type) => [.. type.GetMethods().Where(method => method.IsDefined(typeof(T)))];

    // Only the project's own code is loaded twice. Packages are shared.
    private sealed class Build(string folder) : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName assemblyName) =>
            assemblyName.Name!.StartsWith("ExpensiveOptBench.", StringComparison.Ordinal)
                ? LoadFromAssemblyPath(Path.Combine(folder, assemblyName.Name + ".dll"))
                : null;
    }
}
