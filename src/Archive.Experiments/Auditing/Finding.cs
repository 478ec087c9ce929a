using Archive.Core;

namespace Archive.Experiments.Auditing;

/// <summary>Whether all that a forecast was made from had been published by its origin.</summary>
internal enum InputsByOrigin
{
    /// <summary>The hash of its inputs is that of data published by then.</summary>
    Yes,

    /// <summary>It was made with hindsight, or a replay finds other inputs.</summary>
    No,

    /// <summary>The record says so, and only a replay can tell.</summary>
    Unproved,

    /// <summary>It was made elsewhere, or its experiment's file is not there.</summary>
    Unknown,
}

/// <summary>What an audit finds of a forecast's inputs.</summary>
/// <param name="Retracted">The positions of releases of its inputs that have been retracted since it was made.</param>
/// <param name="Backfilled">
/// The positions of releases of its inputs that were published by its origin, and recorded only after it was made.
/// </param>
/// <param name="HaveChanged">True when the ledger now gives other values as of its origin.</param>
internal sealed record InputFinding(InputsByOrigin ByOrigin, long[] Retracted, long[] Backfilled, bool HaveChanged)
{
    public static InputFinding Unknown { get; } = new(InputsByOrigin.Unknown, [], [], false);
}

/// <summary>What an audit finds of one forecast.</summary>
/// <param name="IsLive">True when the archive had it at about its origin, and before the outcome.</param>
/// <param name="OutcomeKnown">True when its period had been published before the archive had it.</param>
/// <param name="Replay">Null unless it was replayed.</param>
internal sealed record Finding(
    Recorded<ForecastRecorded> Record,
    InputFinding Inputs,
    bool IsLive,
    bool IsLate,
    bool OutcomeKnown,
    string? Replaces,
    string? ReplacedBy,
    ReplayVerdict? Replay
)
{
    public ForecastRecorded Forecast => Record.Event;

    public Basis Basis => Forecast.Provenance.Basis;
}
