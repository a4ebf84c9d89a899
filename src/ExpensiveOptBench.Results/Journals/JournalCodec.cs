using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

namespace ExpensiveOptBench.Results.Journals;

/// <summary>
/// The bytes of a journal. A frame is the payload's length, that length's CRC-32C, the payload's CRC-32C, then the payload:
/// a tag and the record's fields, little-endian.
/// </summary>
internal static class JournalCodec
{
    public const int Format = 1;
    public const int FrameHeader = 12;
    public const int LargestPayload = 1 << 26;

    private enum Tag : byte
    {
        Header = 1,
        Evaluation,
        Checkpoint,
        Trace,
        End,
        Retry,
        Outage,
        Extension,
        Restart,
        Correction,
        Elapsed,
    }

    public static void Seal(Span<byte> frame)
    {
        BinaryPrimitives.WriteInt32LittleEndian(frame, frame.Length - FrameHeader);
        BinaryPrimitives.WriteUInt32LittleEndian(frame[4..], Checksum(frame[..4]));
        BinaryPrimitives.WriteUInt32LittleEndian(frame[8..], Checksum(frame[FrameHeader..]));
    }

    /// <summary>The payload's length, or -1 if these bytes do not begin a frame.</summary>
    public static int PayloadLength(ReadOnlySpan<byte> header) =>
        BinaryPrimitives.ReadUInt32LittleEndian(header[4..]) == Checksum(header[..4])
        && BinaryPrimitives.ReadInt32LittleEndian(header) is > 0 and <= LargestPayload and var length
            ? length
            : -1;

    public static bool IsIntact(ReadOnlySpan<byte> header, ReadOnlySpan<byte> payload) =>
        BinaryPrimitives.ReadUInt32LittleEndian(header[8..]) == Checksum(payload);

    public static void Encode(BinaryWriter to, JournalRecord record)
    {
        switch (record)
        {
            case EvaluationRecord evaluation:
                if (evaluation.ElapsedSeconds is { } elapsed)
                {
                    to.Write((byte)Tag.Elapsed);
                    to.Write(elapsed);
                }

                to.Write((byte)Tag.Evaluation);
                to.Write7BitEncodedInt(evaluation.Fidelity);
                to.Write7BitEncodedInt64(evaluation.Replication);
                WriteNumbers(to, evaluation.X);
                to.Write(evaluation.Objective);
                WriteNumbers(to, evaluation.Outputs);
                WriteText(to, evaluation.Error);
                to.Write(evaluation.OptimiserSeconds);
                to.Write(evaluation.ProblemSeconds);
                break;
            case CheckpointRecord checkpoint:
                to.Write((byte)Tag.Checkpoint);
                to.Write(checkpoint.Number);
                to.Write(checkpoint.Spent);
                WriteNumbers(to, checkpoint.X);
                WriteText(to, checkpoint.Region);
                to.Write(checkpoint.OptimiserSeconds);
                break;
            case TraceRecord trace:
                to.Write((byte)Tag.Trace);
                to.Write(trace.Spent);
                to.Write(trace.Cells.Length);
                foreach (var (name, number, text) in trace.Cells)
                {
                    to.Write(name);
                    to.Write(number);
                    WriteText(to, text);
                }

                break;
            case EndRecord end:
                to.Write((byte)Tag.End);
                to.Write(end.Status);
                WriteText(to, end.Error);
                to.Write(end.OptimiserSeconds);
                to.Write(end.Replayable);
                break;
            case HeaderRecord header:
                to.Write((byte)Tag.Header);
                to.Write(header.Format);
                to.Write(header.Name);
                break;
            case CorrectionRecord correction:
                to.Write((byte)Tag.Correction);
                to.Write(correction.Index);
                to.Write(correction.Evaluation is not null);
                if (correction.Evaluation is not null)
                {
                    Encode(to, correction.Evaluation);
                }

                break;
            default:
                to.Write((byte)MarkerTag(record));
                break;
        }
    }

    public static JournalRecord Decode(BinaryReader from) =>
        (Tag)from.ReadByte() switch
        {
            Tag.Evaluation => new EvaluationRecord(
                from.Read7BitEncodedInt(),
                from.Read7BitEncodedInt64(),
                ReadNumbers(from),
                from.ReadDouble(),
                ReadNumbers(from),
                ReadText(from),
                from.ReadDouble(),
                from.ReadDouble()),
            Tag.Checkpoint => new CheckpointRecord(
                from.ReadInt32(),
                from.ReadDouble(),
                ReadNumbers(from),
                ReadText(from),
                from.ReadDouble()),
            Tag.Trace => new TraceRecord(
                from.ReadDouble(),
                [.. Enumerable.Range(0, from.ReadInt32()).Select(_ => (from.ReadString(), from.ReadDouble(), ReadText(from)))]),
            Tag.End => new EndRecord(from.ReadString(), ReadText(from), from.ReadDouble(), from.ReadBoolean()),
            Tag.Header => new HeaderRecord(from.ReadInt32(), from.ReadString()),
            Tag.Retry => new RetryRecord(),
            Tag.Outage => new OutageRecord(),
            Tag.Extension => new ExtensionRecord(),
            Tag.Restart => new RestartRecord(),
            Tag.Correction => new CorrectionRecord(from.ReadInt64(), from.ReadBoolean() ? (EvaluationRecord)Decode(from) : null),
            Tag.Elapsed => Timed(from.ReadDouble(), Decode(from)),
            var tag => throw new InvalidDataException($"unknown record {tag}"),
        };

    private static EvaluationRecord Timed(double elapsed, JournalRecord record) => record is EvaluationRecord evaluation
        ? evaluation with { ElapsedSeconds = elapsed }
        : throw new InvalidDataException("a time without an evaluation");

    private static Tag MarkerTag(JournalRecord record) => record switch
    {
        RetryRecord => Tag.Retry,
        OutageRecord => Tag.Outage,
        ExtensionRecord => Tag.Extension,
        RestartRecord => Tag.Restart,
        _ => throw new ArgumentOutOfRangeException(nameof(record)),
    };

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        var crc = uint.MaxValue;
        for (; bytes.Length >= 8; bytes = bytes[8..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (var one in bytes)
        {
            crc = BitOperations.Crc32C(crc, one);
        }

        return ~crc;
    }

    private static void WriteNumbers(BinaryWriter to, double[] numbers)
    {
        to.Write7BitEncodedInt(numbers.Length);
        to.Write(MemoryMarshal.AsBytes(numbers.AsSpan()));
    }

    private static double[] ReadNumbers(BinaryReader from)
    {
        var count = from.Read7BitEncodedInt();
        var numbers = count == 0 ? [] : new double[count];
        from.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return numbers;
    }

    private static void WriteText(BinaryWriter to, string? text)
    {
        to.Write(text is not null);
        if (text is not null)
        {
            to.Write(text);
        }
    }

    private static string? ReadText(BinaryReader from) => from.ReadBoolean() ? from.ReadString() : null;
}
