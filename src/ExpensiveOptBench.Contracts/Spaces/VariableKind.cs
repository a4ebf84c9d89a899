namespace ExpensiveOptBench.Contracts;

/// <summary>The values that a variable can take.</summary>
public enum VariableKind
{
    /// <summary>Any number between the bounds.</summary>
    Continuous,

    /// <summary>Whole numbers between the bounds.</summary>
    Integer,

    /// <summary>One of several unordered choices, held as its index.</summary>
    Categorical,
}

/// <summary>The scale on which a variable is sampled and searched.</summary>
public enum Scale
{
    /// <summary>Equal differences matter equally.</summary>
    Linear,

    /// <summary>Equal ratios matter equally.</summary>
    Log,
}
