namespace ExpensiveOptBench.Optimisers.External;

/// <summary>What a program did wrong. <see cref="Conversation.Exchange"/> adds its last output.</summary>
/// <param name="predicate">Completes the sentence "The program ...".</param>
internal sealed class ProgramFaultException(string predicate) : Exception($"The program {predicate}");
