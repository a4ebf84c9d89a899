using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Misbehaving;

public enum Fault
{
    None,
    Throw,
    Hang,
    Overflow,
    Exit,
    EatMemory,
    EatNativeMemory,
    Print,
    LeaveChildAndExit,
    LeaveChildAndHang,
}

/// <summary>The ways in which a plug-in can go wrong.</summary>
internal static class Mischief
{
    private static readonly List<byte[]> Hoard = [];

    public static void Do(Fault fault, string folder)
    {
        if (fault is Fault.LeaveChildAndExit or Fault.LeaveChildAndHang)
        {
            using var child = Process.Start("sleep", "300");
            File.AppendAllText(Path.Combine(folder, "children"), $"{child.Id}\n");
        }

        switch (fault)
        {
            case Fault.Throw:
                throw new InvalidOperationException("deliberate");
            case Fault.Hang or Fault.LeaveChildAndHang:
                SpinWait.SpinUntil(() => false);
                break;
            case Fault.Overflow:
                Recurse(0);
                break;
            case Fault.Exit or Fault.LeaveChildAndExit:
                Console.WriteLine("goodbye");
                Environment.Exit(0);
                break;
            case Fault.EatMemory or Fault.EatNativeMemory:
                Eat(fault == Fault.EatNativeMemory);
                break;
            case Fault.Print:
                Console.WriteLine(new string('x', 100_000));
                break;
        }
    }

    private static int Recurse(int depth) => depth < 0 ? 0 : 1 + Recurse(depth + 1);

    // At most 2 GB, in case the limit under test does not hold.
    private static void Eat(bool native)
    {
        var bite = new byte[8 << 20];
        Array.Fill(bite, (byte)1);
        for (var count = 0; count < 250; count++)
        {
            if (native)
            {
                Marshal.Copy(bite, 0, Marshal.AllocHGlobal(bite.Length), bite.Length);
            }
            else
            {
                Hoard.Add([.. bite]);
            }

            Thread.Sleep(10);
        }

        // On a busy machine the watchdog may not have looked yet.
        Thread.Sleep(TimeSpan.FromMinutes(3));
    }
}
