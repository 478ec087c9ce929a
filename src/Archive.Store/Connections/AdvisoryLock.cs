namespace Archive.Store.Connections;

/// <summary>The PostgreSQL advisory locks that Archive takes. Whoever needs several takes them in this order.</summary>
internal enum AdvisoryLock
{
    Migration = 0x41524301,

    /// <summary>
    /// Held for a whole import, so that its decisions still stand when it appends. Forecasts are recorded meanwhile.
    /// </summary>
    Releases,

    /// <summary>Held from reading the head to committing after it.</summary>
    Ledger,

    /// <summary>Shared by every running worker.</summary>
    Workers,

    /// <summary>Held by the one relay that is active.</summary>
    Relay,
}
