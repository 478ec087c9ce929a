namespace Archive.Workers.Messaging;

// A message only points at the ledger. Losing one costs time, and repeating one records nothing twice.

/// <summary>Releases or retractions of these datasets have been recorded.</summary>
internal sealed record DatasetsChanged(string[] Datasets);

/// <summary>Asks for a job for each origin that an experiment is owed.</summary>
internal sealed record WorkRequested(string Experiment);

/// <summary>Asks for all that an experiment is owed at one origin.</summary>
/// <param name="Origin">In microseconds since 1970.</param>
/// <param name="PlannedAt">The ledger position at which it was found owing.</param>
/// <param name="Siblings">How many jobs were planned with it; a job that is alone may use every thread.</param>
/// <param name="HasParkedWork">False spares the job asking the database what is parked.</param>
/// <param name="History">The hash of the entry at <paramref name="PlannedAt"/>, which a restore may take away.</param>
internal sealed record OriginOwed(
    string Experiment,
    long Origin,
    long PlannedAt,
    int Siblings,
    bool HasParkedWork = false,
    string? History = null
);
