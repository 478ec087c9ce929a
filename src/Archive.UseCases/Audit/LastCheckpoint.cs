using System.Text;
using Archive.Core;
using Archive.Store.Reading;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Audit;

/// <summary>
/// The checkpoint last signed for a database, kept outside it, so that the key never vouches for a ledger that has
/// been rewritten since.
/// </summary>
internal static class LastCheckpoint
{
    /// <summary>Null when none has been signed here.</summary>
    public static async Task<Checkpoint?> ReadAsync(Session session)
    {
        var path = await PathAsync(session);
        return File.Exists(path) ? Evidence.ReadCheckpoint(path) : null;
    }

    public static async Task KeepAsync(Session session, Checkpoint checkpoint)
    {
        var path = await PathAsync(session);
        var draft = $"{path}.{Guid.NewGuid():N}";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using (var file = File.Create(draft))
            {
                file.Write(Encoding.ASCII.GetBytes(checkpoint.Text));
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            session.Feedback.Inform(
                $"No copy of the checkpoint can be kept in {path} ({failure.Message}), "
                    + "so later audits will not compare with it unasked."
            );
        }
    }

    /// <summary>What to tell someone whose ledger does not match the checkpoint that is kept here.</summary>
    public static async Task<Sentence[]> AdviceAsync(Session session, HistoryCheck history)
    {
        if (history.Mismatch is null || !history.BreaksOwn)
            return [];

        var path = await PathAsync(session);
        return
        [
            $"The checkpoint last signed here is {path}. "
                + $"If you went back to an older backup on purpose, move that file away.",
        ];
    }

    private static async Task<string> PathAsync(Session session)
    {
        // The database's owner chooses this text, so it is never used in a path as it is.
        var identity = await DatabaseFacts.ClaimedIdentityAsync(session.Ledger.Database);
        var hash = Digest.Of(Encoding.UTF8.GetBytes(identity)).ToString();
        return Path.Combine(session.Settings.Home, "checkpoints", $"{hash[..12]}.txt");
    }
}
