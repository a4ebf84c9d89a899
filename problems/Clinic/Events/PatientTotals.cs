namespace ExpensiveOptBench.Problems.Clinic;

/// <summary>The patients of one or more days, and the minutes that they spent in the clinic, all added up.</summary>
internal record struct PatientTotals(double Arrivals, double Departures, double WaitMinutes, double BusyMinutes)
{
    public readonly double MeanWait => WaitMinutes / Math.Max(Departures, 1);

    public readonly double MeanBusy => BusyMinutes / Math.Max(Departures, 1);
}
