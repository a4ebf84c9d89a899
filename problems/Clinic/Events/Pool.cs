using System.Numerics;
using System.Runtime.InteropServices;

namespace ExpensiveOptBench.Problems.Clinic;

/// <summary>Servers of one kind, numbered from 0, and when each will have done all the work promised so far.</summary>
internal sealed class Pool
{
    // Padded with infinity to whole vectors.
    private double[] freeAt = [];

    public int Count { get; private set; }

    public ref double this[int server] => ref freeAt[server];

    public void Clear()
    {
        freeAt.AsSpan().Fill(double.PositiveInfinity);
        Count = 0;
    }

    public void Add(double freeFrom)
    {
        if (Count == freeAt.Length)
        {
            freeAt = [.. freeAt, .. Enumerable.Repeat(double.PositiveInfinity, Vector<double>.Count)];
        }

        freeAt[Count++] = freeFrom;
    }

    /// <summary>The server who has been free longest, or else will be free first. The pool must not be empty.</summary>
    public int FirstFree()
    {
        // The winner of a plain loop is unpredictable, and its branches would cost more than the rest of an event.
        var least = new Vector<double>(double.PositiveInfinity);
        for (var server = 0; server < Count; server += Vector<double>.Count)
        {
            least = Vector.MinNative(least, new Vector<double>(freeAt, server));
        }

        var first = least[0];
        for (var lane = 1; lane < Vector<double>.Count; lane++)
        {
            first = double.MinNative(first, least[lane]);
        }

        return MemoryMarshal.Cast<double, long>(freeAt).IndexOf(BitConverter.DoubleToInt64Bits(first));
    }
}
