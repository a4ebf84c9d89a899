using ExpensiveOptBench.Simulation;

namespace ExpensiveOptBench.Problems.Clinic;

/// <summary>
/// The discrete-event model. A patient registers, waits for a room, is given each service there in turn, gives up the room, and
/// goes on to the laboratory and the x-ray machine. Each day starts empty and lasts until its last patient has left.
/// </summary>
internal sealed class ClinicSimulation(Practice practice)
{
    private readonly PatientList patients = new(practice);
    private readonly Staff staff = new(practice);
    private readonly Pool laboratory = new(), xray = new();
    private readonly Queue<int> urgentForRoom = new(), routineForRoom = new();

    // An event is the number of a patient whose current step ends.
    private readonly EventCalendar<int> calendar = new();

    private double now;
    private int freeRooms;
    private PatientTotals tally;

    public PatientTotals Run(Plan plan, int days, RandomStreams streams)
    {
        tally = default;
        for (var day = 0; day < days; day++)
        {
            patients.DrawDay(streams);
            staff.CallRoll(plan, streams["attendance"].Fork(day));
            Open(laboratory, practice.LaboratoryBenches);
            Open(xray, practice.XrayMachines);
            freeRooms = plan.Rooms;
            foreach (var patient in patients.InOrder)
            {
                RunUntil(patients[patient].Ready);
                SeekRoom(patient);
            }

            RunUntil(double.MaxValue);
        }

        return tally;
    }

    private static void Open(Pool station, int servers)
    {
        station.Clear();
        while (station.Count < servers)
        {
            station.Add(0);
        }
    }

    private void RunUntil(double time)
    {
        while (calendar.NextTime <= time && calendar.TryNext(out now, out var number))
        {
            ref var patient = ref patients[number];
            if (++patient.Step < patient.EndStep)
            {
                BeginStep(number);
            }
            else if (patient.Step == patient.EndStep)
            {
                LeaveRoom(number);
            }
            else
            {
                Depart(patient, Visit(xray, ref patient, patient.XrayMinutes));
            }
        }

        now = time;
    }

    private void SeekRoom(int number)
    {
        tally.Arrivals++;
        if (freeRooms > 0)
        {
            freeRooms--;
            BeginStep(number);
        }
        else
        {
            (patients[number].IsUrgent ? urgentForRoom : routineForRoom).Enqueue(number);
        }
    }

    private void BeginStep(int number)
    {
        ref var patient = ref patients[number];
        var service = staff.Serve(now, patients.StepOf(patient), patient.Loyalty);
        patient.BusyMinutes += service.Minutes;
        calendar.Schedule(service.End, number);
    }

    private void LeaveRoom(int number)
    {
        ref var patient = ref patients[number];
        var tested = patient.LaboratoryMinutes > 0 ? Visit(laboratory, ref patient, patient.LaboratoryMinutes) : now;
        if (patient.XrayMinutes > 0)
        {
            calendar.Schedule(tested, number);
        }
        else
        {
            Depart(patient, tested);
        }

        if (urgentForRoom.TryDequeue(out var next) || routineForRoom.TryDequeue(out next))
        {
            BeginStep(next);
        }
        else
        {
            freeRooms++;
        }
    }

    /// <summary>Queues at the laboratory or the x-ray machines, and gives the time at which the patient is done there.</summary>
    private double Visit(Pool station, ref Patient patient, double minutes)
    {
        ref var freeAt = ref station[station.FirstFree()];
        patient.BusyMinutes += minutes;
        return freeAt = practice.Timetable.NextWorking(Math.Max(now, freeAt)) + minutes;
    }

    private void Depart(in Patient patient, double time)
    {
        tally.Departures++;
        tally.BusyMinutes += patient.BusyMinutes;
        tally.WaitMinutes += time - patient.Arrival - patient.BusyMinutes;
    }
}
