using ExpensiveOptBench.Problems.Clinic;

namespace ExpensiveOptBench.Problems.Tests.Clinic;

/// <summary>Table 1 of Kropp, Carlson and Jucker.</summary>
internal static class Table1
{
    public static (Skill Skill, Point Plan, double Cost, double Wait)[] Initial { get; } =
    [
        (Skill.None, [12, 0, 8, 2, 12], 1_507_326, 263.1),
        (Skill.Low, [9, 6, 6, 1, 15], 1_453_366, 253.3),
        (Skill.Medium, [4, 11, 6, 2, 15], 1_382_275, 246.8),
        (Skill.High, [4, 9, 8, 2, 13], 1_405_149, 246.9),
    ];

    public static (Skill Skill, Point Plan, double Cost, double Wait)[] Final { get; } =
    [
        (Skill.None, [40, 0, 30, 7, 55], 3_237_602, 33.9),
        (Skill.Low, [23, 6, 25, 9, 50], 2_486_365, 34.0),
        (Skill.Medium, [15, 28, 28, 6, 54], 2_707_336, 35.2),
        (Skill.High, [13, 30, 23, 9, 53], 2_813_659, 33.5),
    ];
}
