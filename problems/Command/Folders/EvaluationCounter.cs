using System.Buffers.Binary;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>Numbers the starts of programs in a study's folder from 1, over all threads, processes and resumes.</summary>
internal sealed class EvaluationCounter(Lazy<LockFolder> locks)
{
    public long Next(CancellationToken cancellation)
    {
        using var file = locks.Value.Lock("evaluations", cancellation);
        var bytes = new byte[sizeof(long)];
        file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        var number = BinaryPrimitives.ReadInt64LittleEndian(bytes) + 1;
        BinaryPrimitives.WriteInt64LittleEndian(bytes, number);
        file.Position = 0;
        file.Write(bytes);
        return number;
    }
}
