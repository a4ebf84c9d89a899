namespace ExpensiveOptBench.Contracts;

/// <summary>
/// The user's input cannot be used. Users see the message as it is, with no stack trace, so it should name the place, the
/// cause and the way out. Each line of it is shown as one error.
/// </summary>
/// <param name="message">What is wrong, where, and what to do.</param>
/// <param name="cause">The exception that revealed it, if any.</param>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
