using System.Text;

namespace ExpensiveOptBench.Runner.Workers;

/// <summary>A console that also copies each print to the log of the job that made it.</summary>
internal sealed class ConsoleCopy(TextWriter console) : TextWriter
{
    public override Encoding Encoding => console.Encoding;

    /// <summary>Replaces both of the console's writers. They share a lock, since .NET takes one inside the other.</summary>
    public static void Install(TextWriter console)
    {
        Console.SetError(new ConsoleCopy(console));
        Console.SetOut(Console.Error);
    }

    public override void Write(char value) => Write(value.ToString());

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        RunOutput.Own?.Write(value);
        console.Write(value);
    }

    public override void Flush() => console.Flush();
}
