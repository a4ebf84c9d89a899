namespace ExpensiveOptBench.Problems.Clinic;

/// <summary>One service of one visit.</summary>
/// <param name="Service">What is done.</param>
/// <param name="Minutes">How long it takes at a pace of 1.</param>
/// <param name="AwayMinutes">How long a physician or assistant then spends on records and the telephone.</param>
internal readonly record struct Step(Service Service, double Minutes, double AwayMinutes);

/// <summary>A visit: what it needs, drawn before the day begins, and how far it has come.</summary>
internal struct Patient
{
    /// <summary>When registration ends and the patient can go to a room.</summary>
    public double Ready;

    public bool IsUrgent;

    /// <summary>Random bits that pick the patient's own provider; 0 if anyone will do.</summary>
    public ulong Loyalty;

    /// <summary>The position of the current step among the day's steps.</summary>
    public int Step;

    /// <summary>The position after that of the last step in the room. It stands for the way to the x-ray machine.</summary>
    public int EndStep;

    /// <summary>0 without tests.</summary>
    public double LaboratoryMinutes;

    /// <summary>0 without an x-ray.</summary>
    public double XrayMinutes;

    /// <summary>Time in service so far, registration included.</summary>
    public double BusyMinutes;

    /// <summary>When the patient came through the door.</summary>
    public double Arrival;
}
