namespace Archive.Econometrics.Numerics;

/// <summary>
/// SplitMix64 random numbers, keyed by a seed and a task. A fork depends on the keys alone, not on what has been drawn,
/// so work may be done in any order and on any thread.
/// </summary>
internal sealed class Rng
{
    private const ulong Step = 0x9E3779B97F4A7C15;
    private ulong _state;

    public Rng(long seed, long task = 0)
    {
        Key = Combine(Mix((ulong)seed + Step), task);
        _state = Key;
    }

    public Rng(long seed, string task)
        : this(seed, Hash(task)) { }

    /// <summary>Stands for the seed, the task and the forks that led here.</summary>
    public ulong Key { get; }

    public Rng Fork(long key) => new((long)Key, key);

    public Rng Fork(string key) => Fork(Hash(key));

    public ulong NextBits()
    {
        _state += Step;
        return Mix(_state);
    }

    /// <summary>Uniform, at least 0 and below 1.</summary>
    public double NextDouble() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>Uniform, at least 0 and below <paramref name="bound"/>.</summary>
    public int NextInt(int bound) => (int)Math.BigMul(NextBits(), (ulong)bound, out _);

    /// <summary>Standard normal, by Marsaglia's polar method.</summary>
    public double NextNormal()
    {
        while (true)
        {
            var u = 2 * NextDouble() - 1;
            var v = 2 * NextDouble() - 1;
            var squaredRadius = u * u + v * v;
            if (squaredRadius is > 0 and < 1)
                return u * Math.Sqrt(-2 * PortableMath.Log(squaredRadius) / squaredRadius);
        }
    }

    public void Shuffle<T>(Span<T> items)
    {
        for (var i = items.Length - 1; i > 0; i--)
        {
            var other = NextInt(i + 1);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }

    private static long Hash(string text) => (long)text.Aggregate(Step, (hash, letter) => Combine(hash, letter));

    private static ulong Combine(ulong key, long part) => Mix(key ^ Mix((ulong)part + 0xD1B54A32D192ED03));

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
