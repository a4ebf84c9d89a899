using System.Diagnostics;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;
using ExpensiveOptBench.Runner.Workers;

namespace ExpensiveOptBench.Runner.Scheduling;

/// <summary>Estimates the time left, weighing each job by how long those of its cell have taken.</summary>
internal sealed class ProgressMeter(IReadOnlyList<Job> jobs, int runs)
{
    private readonly Lock gate = new();
    private readonly long began = Stopwatch.GetTimestamp();
    private readonly Dictionary<(JobKind, string, string?), Cell> cells = jobs.CountBy(job => job.Cell)
        .ToDictionary(n => n.Key, n => new Cell(n.Value));
    private readonly Dictionary<IWorker, Job> current = [];
    private List<string> failures = [];
    private List<string> warnings = [];
    private int ended = runs - jobs.Count(job => job.Kind == JobKind.Run);

    /// <summary>The jobs that have begun and not finished.</summary>
    public IReadOnlyList<Job> InFlight
    {
        get
        {
            lock (gate)
            {
                return [.. current.Values];
            }
        }
    }

    /// <summary>As in <see cref="StudyProgress.Outage"/>. Any thread may set it.</summary>
    public string? Outage { get; set; }

    public void Begin(IWorker worker, Job job)
    {
        lock (gate)
        {
            current[worker] = job;
        }
    }

    public void Finish(IWorker worker, double seconds, EndRecord? end)
    {
        lock (gate)
        {
            current.Remove(worker, out var job);
            cells[job!.Cell].Add(seconds);
            ended += job.Kind == JobKind.Run ? 1 : 0;
            if (job.Kind == JobKind.Run && end?.Error is { } error)
            {
                failures.Add($"{job.Runs[0].Optimiser} on {job.Problem}, repeat {job.Repeat}: {error}");
            }
        }
    }

    public void Warn(string warning)
    {
        lock (gate)
        {
            warnings.Add(warning);
        }
    }

    public StudyProgress Read()
    {
        lock (gate)
        {
            var finished = cells.Values.Sum(cell => cell.Done);
            var typical = cells.Values.Average(cell => cell.SecondsEach) ?? 1;
            double Weight(Cell cell) => cell.SecondsEach ?? typical;
            var spent = cells.Values.Sum(cell => cell.Seconds);
            var done = spent + current.Sum(doing => doing.Key.Progress * Weight(cells[doing.Value.Cell]));
            var whole = spent + cells.Values.Sum(cell => (cell.Jobs - cell.Done) * Weight(cell));
            var share = finished == jobs.Count ? 1 : done / whole;
            var elapsed = WorkerActivity.SecondsSince(began);
            (var reported, failures) = (failures, []);
            (var warned, warnings) = (warnings, []);
            return new()
            {
                Runs = runs,
                Ended = ended,
                Share = share,
                TimeLeft =
                    share > 1e-6 && elapsed > 1 ? TimeSpan.FromSeconds(Math.Min(elapsed * (1 - share) / share, 1e9)) : null,
                NewFailures = reported,
                NewWarnings = warned,
                Outage = Outage,
            };
        }
    }

    private sealed class Cell(int jobs)
    {
        private double firstSeconds;

        public int Jobs => jobs;

        public int Done { get; private set; }

        public double Seconds { get; private set; }

        // The first job also pays for loading and compiling, which can take longer than the job itself.
        public double? SecondsEach => Done == 0 ? null : Done == 1 ? Seconds : (Seconds - firstSeconds) / (Done - 1);

        public void Add(double seconds)
        {
            firstSeconds = Done++ == 0 ? seconds : firstSeconds;
            Seconds += seconds;
        }
    }
}
