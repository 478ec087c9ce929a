using Archive.Core;
using Npgsql;

namespace Archive.Store.Connections;

/// <summary>Tells a database that is away or full, which waiting may cure, from a fault in the work.</summary>
internal static class Outages
{
    private static readonly string[] DamageCodes =
    [
        PostgresErrorCodes.UndefinedTable,
        PostgresErrorCodes.UndefinedFunction,
        PostgresErrorCodes.UniqueViolation,
        PostgresErrorCodes.DataCorrupted,
    ];

    /// <summary>The outage behind a failure, in words for the user; null when it is something else.</summary>
    public static ServiceUnavailableException? Describe(Exception failure)
    {
        for (var cause = failure; cause is not null; cause = cause.InnerException)
        {
            switch (cause)
            {
                case ServiceUnavailableException described:
                    return described;
                case PostgresException { SqlState: PostgresErrorCodes.DiskFull or PostgresErrorCodes.IoError } full:
                    return CannotWrite(full, failure);
                case NpgsqlException { IsTransient: true }:
                    return OutOfReach(cause, failure);
            }
        }

        return null;
    }

    /// <summary>The database answers, and cannot be opened as an archive.</summary>
    public static ServiceUnavailableException Unusable(Exception failure) =>
        new(
            $"The database cannot be used ({failure.Message.ReplaceLineEndings(" ")}). "
                + "Check ARCHIVE_DATABASE, and that its user may create the schema 'archive'.",
            failure
        );

    /// <summary>
    /// What a command had read is no longer what the database holds. Another attempt reads it afresh.
    /// </summary>
    public static ServiceUnavailableException LedgerReplaced() =>
        new("The database was restored or rebuilt during this work, so nothing of it was stored. Try again.");

    /// <summary>True when stored bytes cannot be read, or a projection is gone or at odds with the events.</summary>
    public static bool IsDamage(Exception failure) =>
        failure switch
        {
            InvalidDataException => true,
            PostgresException error => DamageCodes.Contains(error.SqlState),
            _ => false,
        };

    private static ServiceUnavailableException CannotWrite(PostgresException cause, Exception failure) =>
        new(
            $"The database cannot write ({cause.MessageText}). Nothing of this was stored. "
                + "Free some space and run the command again.",
            failure
        );

    private static ServiceUnavailableException OutOfReach(Exception cause, Exception failure) =>
        new(
            $"The database is out of reach ({cause.Message.ReplaceLineEndings(" ")}). "
                + "Check that it runs and that ARCHIVE_DATABASE is right; 'archive doctor' can tell more.",
            failure
        );
}
