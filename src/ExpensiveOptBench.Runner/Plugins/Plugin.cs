using System.Reflection;
using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Runner.Plugins;

internal enum PluginKind
{
    Problem,
    Optimiser,
}

/// <summary>A problem or optimiser that a DLL declares.</summary>
internal sealed class Plugin
{
    private readonly Lazy<PluginClass> loaded;

    public Plugin(PluginAssembly assembly, PluginKind kind, string id, int token)
    {
        (Assembly, Kind, Id) = (assembly, kind, id);
        loaded = new(() =>
        {
            try
            {
                return new PluginClass(assembly.Load(token));
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                var wayOut =
                    error is InputException ? "" : " Copy its whole build folder, and set EnableDynamicLoading in its project.";
                throw new InputException(
                    $"{assembly.Path}: {this} cannot be loaded: {Failures.OneLine(error.GetBaseException().Message)}{wayOut}",
                    error);
            }
        });
    }

    public PluginAssembly Assembly { get; }

    public PluginKind Kind { get; }

    public string Id { get; }

    /// <exception cref="InputException">It cannot be loaded.</exception>
    public PluginClass Class => loaded.Value;

    public static string Noun(PluginKind kind) => kind == PluginKind.Problem ? "problem" : "optimiser";

    public override string ToString() => $"{Noun(Kind)} \"{Id}\"";
}

/// <summary>A plug-in's loaded class, and how to create it.</summary>
internal sealed class PluginClass
{
    private readonly ConstructorInfo constructor;

    public PluginClass(Type type)
    {
        (Type, Attribute) = (type, type.GetCustomAttributes<PluginAttribute>().First());
        var (contract, context) =
            Attribute is ProblemAttribute
                ? (typeof(IProblem), typeof(ProblemContext))
                : (typeof(IOptimiser), typeof(OptimiserContext));
        if (!type.IsAssignableTo(contract) || type.IsAbstract || type.ContainsGenericParameters)
        {
            throw new InputException($"{type.Name} must be a concrete class that implements {contract.Name}.");
        }

        var wrong = new InputException(
            $"{type.Name} needs one public constructor that takes a {context.Name}, a record of options, both or neither.");
        constructor = type.GetConstructors() is [var only] ? only : throw wrong;
        OptionsType = constructor
            .GetParameters()
            .Select(parameter => parameter.ParameterType)
            .Where(taken => taken != context)
            .ToList() switch
        {
            [] => null,
            [var options] when !Scalars.IsScalar(options) && options.Assembly != contract.Assembly => options,
            _ => throw wrong,
        };
    }

    public Type Type { get; }

    public PluginAttribute Attribute { get; }

    public Type? OptionsType { get; }

    public bool UsesHistory => Attribute is OptimiserAttribute { UsesHistory: true };

    public RecordShape Options => new(OptionsType ?? typeof(object));

    /// <summary>The option that names an entry's folder, if this optimiser runs entries.</summary>
    public RecordShape.Member? EntryOption =>
        Options.Members.FirstOrDefault(member => member.Attribute<EntryFolderAttribute>() is not null);

    public IProblem CreateProblem(ProblemContext context, object? options) => (IProblem)Create(context, options);

    public IOptimiser CreateOptimiser(OptimiserContext context, object? options) => (IOptimiser)Create(context, options);

    /// <summary>Why this optimiser cannot enter the task; null if it can.</summary>
    public string? WhyNot(SearchTask task, object? options)
    {
        var (declared, classifies) = ((OptimiserAttribute)Attribute, Type.IsAssignableTo(typeof(IThresholdOptimiser)));
        return Objection(task, classifies, declared.EntersAnyGoal, declared.Needs) ?? Ask(typeof(ISelective<>), task, options);
    }

    /// <summary>Why an optimiser that declares this much cannot enter the task; null if it can.</summary>
    public static string? Objection(SearchTask task, bool classifies, bool entersAnyGoal, Needs needs)
    {
        var categorical = task.Space.Variables.FirstOrDefault(variable =>
            variable is { Kind: VariableKind.Categorical, IsConstant: false });
        return task switch
        {
            { Threshold: not null } when !classifies => "it minimises, and this problem asks where a threshold is crossed",
            { Threshold: null } when classifies && !entersAnyGoal =>
                "it finds where a threshold is crossed, and this problem has none",
            { Fidelities.Count: < 2 } when needs.HasFlag(Needs.LowFidelity) =>
                "it needs a cheaper fidelity, and this problem has only one",
            { Space.Constraints.Count: > 0 } when needs.HasFlag(Needs.BoxOnly) => "it cannot keep linear constraints",
            _ when categorical is not null && needs.HasFlag(Needs.NumericVariables) =>
                $"it needs numeric variables, and \"{categorical.Name}\" is categorical",
            _ => null,
        };
    }

    /// <summary>How this optimiser departs from its published method on the task; null if it does not.</summary>
    public string? Departure(SearchTask task, object? options) => Ask(typeof(IVariant<>), task, options);

    // Calls the one static method of an optional interface.
    private string? Ask(Type question, SearchTask task, object? options) =>
        Array.Find(Type.GetInterfaces(), face => face.IsGenericType && face.GetGenericTypeDefinition() == question) is { } found
            ? (string?)
                Type.GetInterfaceMap(found)
                    .TargetMethods[0]
                    .Invoke(null, BindingFlags.DoNotWrapExceptions, null, [task, options], null)
            : null;

    private object Create(object context, object? options) =>
        constructor.Invoke(
            BindingFlags.DoNotWrapExceptions,
            null,
            [.. constructor.GetParameters().Select(p => p.ParameterType == OptionsType ? options : context)],
            null);
}
