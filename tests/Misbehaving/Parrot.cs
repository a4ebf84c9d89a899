// As a program, this stands in for a simulator or an entrant on any platform: it prints each argument as a line, whatever it
// is told, and ends when its input does.
Array.ForEach(args, Console.WriteLine);
Console.In.ReadToEnd();
