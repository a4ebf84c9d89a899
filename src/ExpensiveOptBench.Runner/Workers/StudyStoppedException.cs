namespace ExpensiveOptBench.Runner;

/// <summary>
/// A study could not go on, for instance because the disk is full. What it has done is kept, and it can be resumed.
/// </summary>
/// <param name="message">The cause.</param>
/// <param name="cause">The exception that revealed it, if any.</param>
public sealed class StudyStoppedException(string message, Exception? cause = null) : Exception(message, cause);
