using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Problems.Clinic;

/// <summary>What physician's assistants are trained to do. Each level includes those before it.</summary>
internal enum Skill
{
    None,
    Low,
    Medium,
    High,
}

internal sealed record ClinicOptions
{
    [Description("What the assistants are trained to do; with none, the clinic employs no assistants.")]
    public Skill Skill { get; init; } = Skill.Low;

    [Description("Visits a year. The upper bounds and the laboratory grow with it; the x-ray machines do not.")]
    [Range(1_000, 1_000_000)]
    public int YearlyVisits { get; init; } = Timetable.StandardYearlyVisits;

    [Description("The greatest mean wait allowed, in minutes a patient.")]
    [Range(1.0, 10_000.0)]
    public double WaitLimitMinutes { get; init; } = 35;

    [Description("X-ray machines. They are part of the fixed cost.")]
    [Range(1, 100)]
    public int XrayMachines { get; init; } = 1;

    [Description("An assistant's yearly salary; by default 13,500, 19,500 or 25,000 for low, medium or high skill.")]
    [Range(0.0, 1e9)]
    public double? AssistantSalary { get; init; }

    [Description("What a physician costs a year, salary and overheads together.")]
    [Range(0.0, 1e9)]
    public double PhysicianCost { get; init; } = 49_720;

    [Description("What a registered nurse costs a year, salary and overheads together.")]
    [Range(0.0, 1e9)]
    public double NurseCost { get; init; } = 10_886;

    [Description("What a practical nurse costs a year, salary and overheads together.")]
    [Range(0.0, 1e9)]
    public double PracticalNurseCost { get; init; } = 13_621;

    [Description("What an examination room costs a year.")]
    [Range(0.0, 1e9)]
    public double RoomCost { get; init; } = 670;
}
