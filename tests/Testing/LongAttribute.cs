using Xunit.v3;

namespace ExpensiveOptBench.Testing;

/// <summary>
/// Moves a test, or a class of tests, from <c>dotnet test</c> to <c>dotnet test -p:Suite=Long</c>. It is for those that take
/// more than about a second, or need more than the SDK, or need Linux.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class LongAttribute : Attribute, ITraitAttribute
{
    private const string Trait = "Suite";

    /// <summary>False outside a test, as in the constructor of a fixture.</summary>
    public static bool IsMissingFromCurrentTest => TestContext.Current.Test is { } test && !test.Traits.ContainsKey(Trait);

    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new(Trait, "Long")];
}
