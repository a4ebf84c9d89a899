using System.Text;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Workers;

/// <summary>
/// What is printed for one worker, kept in the log of its current job. A problem's threads and programs outlive a job, so they
/// hold this and never a file. A job that prints nothing gets no file.
/// </summary>
internal sealed class JobLog(string resultsFolder) : TextWriter
{
    // A crash loses what is not yet written. So the first prints are written at once, and only a flood is gathered.
    private const int WrittenAtOnce = 500, MostGathered = 1 << 16, GatherMilliseconds = 50;

    private readonly Lock gate = new();
    private readonly StringBuilder gathered = new();
    private Timer? timer;
    private string? heading;
    private int prints;

    public override Encoding Encoding => Encoding.UTF8;

    /// <summary>The current job's file, within the results folder.</summary>
    public string? Name { get; private set; }

    /// <summary>Takes the calling thread's prints, and those of the threads that it goes on to start.</summary>
    public void Begin(Job job)
    {
        lock (gate)
        {
            Flush();
            (Name, prints) = (job.LogName, 0);
            heading = job.Kind == JobKind.Replicate ? null : $"[eob: started at {DateTime.UtcNow:u}]\n";
        }

        RunOutput.Own = this;
    }

    public override void Write(char value) => Write(value.ToString());

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        if (string.IsNullOrEmpty(value))
        {
            return;
        }

        lock (gate)
        {
            var wasEmpty = gathered.Length == 0;
            gathered.Append(heading).Append(value);
            (heading, prints) = (null, Math.Min(prints + 1, WrittenAtOnce));
            if (prints < WrittenAtOnce || gathered.Length > MostGathered)
            {
                Flush();
            }
            else if (wasEmpty)
            {
                timer?.Dispose();
                timer = new(_ => Flush(), null, GatherMilliseconds, Timeout.Infinite);
            }
        }
    }

    public override void Flush()
    {
        lock (gate)
        {
            if (gathered.Length > 0 && Name is not null)
            {
                LogFile.Append(Path.Combine(resultsFolder, Name), gathered.ToString());
            }

            gathered.Clear();
        }
    }

    protected override void Dispose(bool disposing)
    {
        Flush();
        timer?.Dispose();
        base.Dispose(disposing);
    }
}
