namespace ExpensiveOptBench.Results;

/// <summary>A results folder cannot be used. The message names the file, the cause and the way out.</summary>
/// <param name="message">What is wrong, where, and what to do.</param>
/// <param name="cause">The exception that revealed it, if any.</param>
public sealed class ResultsException(string message, Exception? cause = null) : Exception(message, cause);
