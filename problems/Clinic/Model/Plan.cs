namespace ExpensiveOptBench.Problems.Clinic;

/// <summary>The kinds of provider. Each value is the position of its head count among the variables.</summary>
internal enum Role
{
    Physician,
    Assistant,
    Nurse,
    PracticalNurse,
}

/// <summary>A point read as a staffing plan: the head count of each role, then the rooms.</summary>
internal readonly struct Plan(Point point)
{
    public const int Roles = 4;
    public const int RoomsColumn = Roles;

    public int Rooms => (int)point[RoomsColumn];

    public int this[Role role] => (int)point[(int)role];
}
