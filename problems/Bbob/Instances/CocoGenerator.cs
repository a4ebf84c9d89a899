namespace ExpensiveOptBench.Problems.Bbob;

/// <summary>
/// The random numbers from which COCO has made its instances since 2009: the minimal standard generator of Park and Miller,
/// behind a shuffling table. Each call starts afresh from its seed.
/// </summary>
internal static class CocoGenerator
{
    private const long Modulus = int.MaxValue, Multiplier = 16807;
    private const int TableSize = 32, Discarded = 8;
    private const long StatesPerSlot = 67108865;

    /// <param name="count">How many. A shorter sequence is the start of a longer one.</param>
    /// <param name="seed">From 1 to 2^31 - 2.</param>
    public static double[] Uniforms(int count, long seed)
    {
        var state = seed;
        long Next() => state = Multiplier * state % Modulus;

        for (var n = 0; n < Discarded; n++)
        {
            Next();
        }

        Span<long> table = stackalloc long[TableSize];
        for (var slot = TableSize - 1; slot >= 0; slot--)
        {
            table[slot] = Next();
        }

        var (uniforms, drawn) = (new double[count], table[0]);
        for (var i = 0; i < count; i++)
        {
            var slot = (int)(drawn / StatesPerSlot);
            (drawn, table[slot]) = (table[slot], Next());
            uniforms[i] = drawn / (double)Modulus;
        }

        return uniforms;
    }

    /// <summary>Box and Muller's transform, with radii from the first half of the uniforms and angles from the second.</summary>
    public static double[] Normals(double[] uniforms)
    {
        var normals = new double[uniforms.Length / 2];
        for (var i = 0; i < normals.Length; i++)
        {
            var radius = Math.Sqrt(-2 * PortableMath.Log(uniforms[i]));
            normals[i] = radius * PortableMath.Cos(2 * Math.PI * uniforms[normals.Length + i]);
        }

        return normals;
    }
}
