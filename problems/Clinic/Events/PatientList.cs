using System.Runtime.InteropServices;
using ExpensiveOptBench.Simulation;

namespace ExpensiveOptBench.Problems.Clinic;

/// <summary>A day's patients. They are drawn without regard to the plan, so the same ones go through every plan.</summary>
internal sealed class PatientList(Practice practice)
{
    private readonly Caseload caseload = practice.Caseload;
    private readonly DiscreteDistribution routineReasons = new([.. practice.Caseload.Routine.Select(reason => reason.Share)]);
    private readonly List<(double Time, bool IsUrgent)> arrivals = [];
    private readonly List<Patient> patients = [];
    private readonly List<Step> steps = [];
    private readonly List<double> readyTimes = [];
    private readonly List<int> order = [];

    public int Count => patients.Count;

    /// <summary>The patients' numbers, in the order in which they become ready for a room.</summary>
    public ReadOnlySpan<int> InOrder => CollectionsMarshal.AsSpan(order);

    public ref Patient this[int number] => ref CollectionsMarshal.AsSpan(patients)[number];

    public ref readonly Step StepOf(in Patient patient) => ref CollectionsMarshal.AsSpan(steps)[patient.Step];

    public void DrawDay(RandomStreams streams)
    {
        arrivals.Clear();
        DrawAppointments(streams["appointments"]);
        DrawUnbooked(streams["walk-ins"], hour => hour.WalkIns, urgent: false);
        DrawUnbooked(streams["near-emergencies"], hour => hour.NearEmergencies, urgent: true);

        patients.Clear();
        steps.Clear();
        readyTimes.Clear();
        order.Clear();
        var sources = new Sources(streams["needs"], streams["service times"], streams["telephone"]);
        foreach (var (time, urgent) in arrivals)
        {
            order.Add(patients.Count);
            patients.Add(DrawPatient(time, urgent, sources));
            readyTimes.Add(this[Count - 1].Ready);
        }

        CollectionsMarshal.AsSpan(readyTimes).Sort(CollectionsMarshal.AsSpan(order));
    }

    private void DrawAppointments(RandomStream random)
    {
        // Starting the carry at random makes the expected number of bookings exact.
        var due = random.NextDouble();
        foreach (var slot in practice.Timetable.Slots)
        {
            for (due += practice.Timetable.BookedPerSlot; due >= 1; due--)
            {
                if (random.NextDouble() >= Timetable.NoShowChance)
                {
                    arrivals.Add((random.Normal(slot - Timetable.MeanEarlyMinutes, Timetable.PunctualitySdMinutes), false));
                }
            }
        }
    }

    private void DrawUnbooked(RandomStream random, Func<Unbooked, double> expected, bool urgent)
    {
        foreach (var hour in practice.Timetable.Unbooked)
        {
            var gap = hour.Period.Minutes / expected(hour);
            for (var time = hour.Period.Start + random.Exponential(gap); time < hour.Period.End; time += random.Exponential(gap))
            {
                arrivals.Add((time, urgent));
            }
        }
    }

    private Patient DrawPatient(double arrival, bool urgent, in Sources sources)
    {
        var reason = urgent ? caseload.NearEmergency : caseload.Routine[routineReasons.Sample(sources.Needs)];
        var registration = urgent ? 0 : Duration(caseload.RegistrationMinutes, sources.Times);
        var loyal = !urgent && sources.Needs.NextDouble() < caseload.LoyalShare;
        var patient = new Patient
        {
            Arrival = arrival,
            Ready = arrival + registration,
            BusyMinutes = registration,
            IsUrgent = urgent,
            Loyalty = loyal ? sources.Needs.NextUInt64() : 0,
            Step = steps.Count,
            XrayMinutes = sources.Needs.NextDouble() < reason.Xray ? Duration(caseload.XrayMinutes, sources.Times) : 0,
        };
        foreach (var service in reason.Services)
        {
            DrawStep(service, sources);
        }

        if (sources.Needs.NextDouble() < reason.Laboratory)
        {
            DrawStep(caseload.Specimen, sources);
            patient.LaboratoryMinutes = Duration(caseload.LaboratoryMinutes, sources.Times);
        }

        patient.EndStep = steps.Count;
        return patient;
    }

    private void DrawStep(Service service, in Sources sources)
    {
        var (away, minutes) = (practice.TimeAway, Duration(service.Minutes, sources.Times));
        var call = sources.Calls.NextDouble() < away.CallChance ? sources.Calls.Exponential(away.MeanCallMinutes) : 0;
        steps.Add(new(service, minutes, (away.RecordsShare * minutes) + call));
    }

    // A gamma time of whole shape is a sum of exponential ones. One logarithm for all is quicker than Variates.Gamma.
    private double Duration(double mean, RandomStream random)
    {
        var product = 1.0;
        for (var stage = 0; stage < caseload.Shape; stage++)
        {
            product *= random.NextDouble();
        }

        return -mean / caseload.Shape * PortableMath.Log(product);
    }

    private readonly record struct Sources(RandomStream Needs, RandomStream Times, RandomStream Calls);
}
