using ExpensiveOptBench.Problems.Operations;

namespace ExpensiveOptBench.Problems.Tests;

/// <summary>The problems of the operations suite, with their default options.</summary>
internal static class OperationsProblems
{
    public static readonly string[] Ids =
    [
        "activity-network", "continuous-inventory", "newsvendor", "gamma-likelihood",
        "dynamic-newsvendor", "iron-ore", "ambulance-bases", "message-routing",
    ];

    public static IProblem Create(string id, ulong instance = 0)
    {
        var context = new ProblemContext { Instance = instance };
        return id switch
        {
            "activity-network" => new ActivityNetwork(context),
            "continuous-inventory" => new ContinuousInventory(context, new()),
            "newsvendor" => new Newsvendor(context, new()),
            "gamma-likelihood" => new GammaLikelihood(context),
            "dynamic-newsvendor" => new DynamicNewsvendor(context, new()),
            "iron-ore" => new IronOre(context, new()),
            "ambulance-bases" => new AmbulanceBases(context, new()),
            "message-routing" => new MessageRouting(context, new()),
            _ => throw new ArgumentOutOfRangeException(nameof(id), id, "It is no problem of the operations suite."),
        };
    }
}
