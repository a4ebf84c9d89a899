using System.Runtime.InteropServices;

namespace ExpensiveOptBench.Runner.Confining;

/// <summary>The system calls that reach past namespaces or limits, as a classic BPF program for seccomp(2).</summary>
internal static class CallFilter
{
    private const ushort Load = 0x20, IfEqual = 0x15, IfAtLeast = 0x35, Return = 0x06;
    private const uint NumberField = 0, ArchitectureField = 4, FirstArgumentField = 16;
    private const uint Allow = 0x7fff0000, Fail = 0x00050000, Kill = 0x80000000;
    private const uint NoSuchCall = 38, NoSuchFamily = 97, FirstOfX32 = 0x40000000;

    // The numbers are those of asm/unistd_64.h and asm-generic/unistd.h.
    private static readonly Call Socket = new(41, 198), Flock = new(73, 32);

    private static readonly Call[] Refused =
    [
        // These hold memory that no process is charged for: memfd_create, memfd_secret, shmget, semget, msgget, mq_open.
        new(319, 279), new(447, 447), new(29, 194), new(64, 190), new(68, 186), new(240, 180),

        // The organiser's keyring and the kernel's log have no namespace: add_key, request_key, keyctl, syslog.
        new(248, 217), new(249, 218), new(250, 219), new(103, 116),

        // The sandbox's first process must stay as it is: ptrace, process_vm_writev, pidfd_getfd.
        new(101, 117), new(311, 271), new(438, 438),

        // io_uring_setup would get round this filter, and no optimiser needs bpf, perf_event_open or userfaultfd.
        new(425, 425), new(321, 280), new(298, 241), new(323, 282),
    ];

    // Unix, IPv4 and IPv6. Others, such as the one that leads to a virtual machine's host, ignore the network's namespace.
    private static readonly uint[] Families = [1, 2, 10];

    public static bool KnowsThisProcessor => RuntimeInformation.ProcessArchitecture is Architecture.X64 or Architecture.Arm64;

    private static bool IsArm => RuntimeInformation.ProcessArchitecture == Architecture.Arm64;

    public static byte[] Program()
    {
        Instruction[] program =
        [
            new(Load, 0, 0, ArchitectureField), new(IfEqual, 1, 0, IsArm ? 0xc00000b7 : 0xc000003e), Answer(Kill),
            new(Load, 0, 0, NumberField), new(IfAtLeast, 0, 1, FirstOfX32), Answer(Fail | NoSuchCall),
            .. Refused.SelectMany(call => When(call.Number, Fail | NoSuchCall)),

            // A lock on a shared library would keep eob itself from reading it. The call reports success, and does nothing.
            .. When(Flock.Number, Fail),
            new(IfEqual, 1, 0, Socket.Number), Answer(Allow),
            new(Load, 0, 0, FirstArgumentField), .. Families.SelectMany(family => When(family, Allow)),
            Answer(Fail | NoSuchFamily),
        ];
        return MemoryMarshal.AsBytes(program.AsSpan()).ToArray();
    }

    private static Instruction Answer(uint action) => new(Return, 0, 0, action);

    private static Instruction[] When(uint value, uint action) => [new(IfEqual, 0, 1, value), Answer(action)];

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Instruction(ushort Code, byte SkipIfTrue, byte SkipIfFalse, uint Operand);

    private sealed record Call(uint OnX64, uint OnArm64)
    {
        public uint Number => IsArm ? OnArm64 : OnX64;
    }
}
