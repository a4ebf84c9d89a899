using System.Net;
using System.Net.Sockets;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>A real Slurm of one node, on free loopback ports, with its own key and state. It is stopped on disposal.</summary>
internal sealed class OneNodeSlurm : IDisposable
{
    public const string Partition = "tests";

    private readonly Scratch home = new();
    private readonly Stack<Started> daemons = [];
    private readonly Dictionary<string, string> environment;

    public OneNodeSlurm()
    {
        environment = new() { ["SLURM_CONF"] = home.PathTo("slurm.conf") };
        try
        {
            Start();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Finished Run(string program, string folder, params string[] arguments) =>
        new Started(program, arguments, folder, environment).Wait();

    public string Ask(string program, params string[] arguments) =>
        Run(Prerequisite.Program(program), home.Folder, arguments).Output;

    public void Dispose()
    {
        foreach (var daemon in daemons)
        {
            daemon.Process.Kill(entireProcessTree: true);
            daemon.Process.WaitForExit();
            daemon.Process.Dispose();
        }

        home.Dispose();
    }

    private static (int, int) FreePorts()
    {
        using TcpListener first = new(IPAddress.Loopback, 0), second = new(IPAddress.Loopback, 0);
        first.Start();
        second.Start();
        return (((IPEndPoint)first.LocalEndpoint).Port, ((IPEndPoint)second.LocalEndpoint).Port);
    }

    private void Start()
    {
        Processes.RequireLinux();
        Prerequisite.Require(Environment.IsPrivilegedProcess, "root, to run Slurm's daemons");
        Array.ForEach(["munged", "slurmctld", "slurmd", "sbatch"], program => Prerequisite.Program(program));
        Configure();

        // munged insists that anyone can reach its socket.
        Run("chmod", home.Folder, "755", home.Folder).Expect(0);
        Ask("mungekey", "--create", $"--keyfile={home.PathTo("key")}");
        Daemon("munged", "--foreground", $"--key-file={home.PathTo("key")}", $"--socket={home.PathTo("socket")}",
            $"--pid-file={home.PathTo("munged.pid")}", $"--seed-file={home.PathTo("seed")}");
        Processes.Await(() => File.Exists(home.PathTo("munged.pid")), "munged");
        Daemon("slurmctld", "-D");
        Daemon("slurmd", "-D");
        Processes.Await(() => Ask("sinfo", "--noheader", "--format=%t").Trim() == "idle", "Slurm's node");
    }

    private void Configure()
    {
        var (host, (controllerPort, nodePort)) = (Environment.MachineName, FreePorts());
        home.Write("slurm.conf", $"""
            ClusterName=local
            SlurmctldHost={host}(127.0.0.1)
            SlurmctldPort={controllerPort}
            SlurmdPort={nodePort}
            SlurmUser=root
            AuthType=auth/munge
            AuthInfo=socket={home.PathTo("socket")}
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            MpiDefault=none
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            SchedulerParameters=batch_sched_delay=0,sched_interval=1
            SlurmdParameters=config_overrides
            ReturnToService=2
            MinJobAge=3600
            MessageTimeout=100
            BatchStartTimeout=180
            StateSaveLocation={Directory.CreateDirectory(home.PathTo("state")).FullName}
            SlurmdSpoolDir={Directory.CreateDirectory(home.PathTo("spool")).FullName}
            SlurmctldPidFile={home.PathTo("slurmctld.pid")}
            SlurmdPidFile={home.PathTo("slurmd.pid")}
            NodeName={host} NodeAddr=127.0.0.1 CPUs=2
            PartitionName={Partition} Nodes=ALL State=UP

            """);
    }

    private void Daemon(string program, params string[] arguments) =>
        daemons.Push(new(Prerequisite.Program(program), arguments, home.Folder, environment));
}
