using System.Text;
using Archive.Core;
using Archive.Store.Reading;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Audit;

/// <summary>The checkpoint last signed for a database, kept outside it, so that the key never vouches for a ledger that has been rewritten since.</summary>
internal static class LastCheckpoint
{
    /// <summary>Null when none has been signed here.</summary>
    public static async Task<Checkpoint?> ReadAsync(Session session) =>
        await PathAsync(session) is var path && File.Exists(path) ? Evidence.Read([path], null).Checkpoints[^1] : null;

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
                $"No copy of the checkpoint can be kept in {path} ({failure.Message}), so later audits will not compare with it unasked."
            );
        }
    }

    /// <summary>What to tell someone whose ledger does not match the checkpoint that is kept here.</summary>
    public static async Task<string[]> AdviceAsync(Session session, HistoryCheck history) =>
        history is { Mismatch: not null, BreaksOwn: true }
            ?
            [
                $"The checkpoint last signed here is {await PathAsync(session)}. If you went back to an older backup on purpose, move that file away.",
            ]
            : [];

    private static async Task<string> PathAsync(Session session)
    {
        var claimed = await DatabaseFacts.ClaimedIdentityAsync(session.Ledger.Database);

        // The database's owner chooses this text, so it is never used in a path as it is.
        var identity = Digest.Of(Encoding.UTF8.GetBytes(claimed));
        return Path.Combine(session.Settings.Home, "checkpoints", $"{identity.ToString()[..12]}.txt");
    }
}
