namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>
/// An sbatch and an squeue for several clusters, after their manuals, which run nothing. Real ones would need an accounting
/// database. Of a list of clusters, sbatch takes the last.
/// </summary>
internal sealed class StandInSlurm
{
    private const string Preamble = """
        #!/bin/sh
        home=$(dirname "$0")
        for word; do
          case $word in --clusters=*) named=${word#*=} ;; -M*) named=${word#-M} ;; esac
        done

        """;

    private readonly Scratch scratch;

    public StandInSlurm(Scratch scratch)
    {
        Processes.RequireLinux();
        this.scratch = scratch;
        scratch.Write("bin/sbatch", Preamble + """
            named=${named:-${SBATCH_CLUSTERS:-$SLURM_CLUSTERS}}; cluster=${named##*,}
            echo "$* $(env | grep ^SBATCH_ | tr '\n' ' ')" >> "$home/submitted"
            id=$(( $(wc -l < "$home/submitted") + 99 ))
            echo $id >> "$home/queue-${cluster:-local}"
            echo "$id${cluster:+;$cluster}"
            """);
        scratch.Write("bin/squeue", Preamble + """
            named=${named:-$SLURM_CLUSTERS}
            [ -z "$named" ] || echo "CLUSTER: $named"
            cat "$home/queue-${named:-local}" 2> /dev/null
            echo >> "$home/asked"
            """);
        new Started("chmod", ["+x", "bin/sbatch", "bin/squeue"], scratch.Folder).Wait().Expect(0);
    }

    /// <summary>The arguments of each call of sbatch, then the variables for it in its environment.</summary>
    public string[] Submitted => Lines("submitted");

    public int TimesAsked => Lines("asked").Length;

    public void EndJobsOn(string cluster) => scratch.Write($"bin/queue-{cluster}", "");

    /// <param name="words">Options of <c>eob submit</c>, and settings of the environment as NAME=VALUE.</param>
    public Started Submit(params string[] words) => new(
        "env",
        [
            $"PATH={scratch.PathTo("bin")}:{Environment.GetEnvironmentVariable("PATH")}", .. words.Where(word => word[0] != '-'),
            Eob.Program, "submit", "--out=out", .. words.Where(word => word[0] == '-'),
        ],
        scratch.Folder);

    private string[] Lines(string name) =>
        File.Exists(scratch.PathTo($"bin/{name}")) ? File.ReadAllLines(scratch.PathTo($"bin/{name}")) : [];
}
