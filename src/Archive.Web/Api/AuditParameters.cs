using Archive.Web.Http;

namespace Archive.Web.Api;

internal sealed record AuditParameters(
    [property: Query("id", "An experiment's name or a forecast's id, whose findings are then listed.")] TextValue Id,
    [property: Query("checkpoint", Help.Checkpoint)] LinesValue Checkpoint,
    [property: Query("forecasts", "List the findings on every forecast.")] FlagValue Forecasts,
    [property: Query("replay", "Also make each record again.")] FlagValue Replay
);

internal sealed record CheckpointParameters(
    [property: Query(
        "since",
        $"Add the proof that the ledger has only grown since this checkpoint. {Help.SendCheckpoint}"
    )]
        LinesValue Since
);

internal sealed record ReceiptParameters(
    [property: Query("id", Help.Id, IsRequired = true)] TextValue Id,
    [property: Query("checkpoint", Help.Checkpoint)] LinesValue Checkpoint
);

internal sealed record ExportParameters(
    [property: Query("experiment", "Only this experiment, with the releases that it needs.")] TextValue Experiment,
    [property: Query("checkpoint", Help.Checkpoint)] LinesValue Checkpoint
);
