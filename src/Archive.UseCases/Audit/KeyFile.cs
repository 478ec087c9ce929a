using System.Text;
using Archive.Core;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Audit;

/// <summary>The archive's private key, in a file that only its owner can read. The database never sees it.</summary>
internal static class KeyFile
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    /// <summary>Makes the key if there is none yet.</summary>
    /// <exception cref="RefusalException">The file cannot be made or read, or holds no such key.</exception>
    public static SigningKey Open(ArchiveSettings settings, Feedback feedback)
    {
        var path = Path.GetFullPath(settings.KeyFile);
        try
        {
            if (!File.Exists(path) && TryCreate(path))
                feedback.Inform(
                    $"Made a signing key in {path}. Back it up, and keep it from whoever runs the database; "
                        + "'archive key' prints its public half."
                );

            if (!OperatingSystem.IsWindows() && File.GetUnixFileMode(path).HasFlag(UnixFileMode.OtherRead))
                feedback.Inform($"Other users can read the signing key. Run: chmod 600 {path}");

            return Read(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new RefusalException(
                "key.unusable",
                $"The signing key cannot be made or read ({failure.Message}).",
                "Set ARCHIVE_KEY to a file that you can use.",
                path
            );
        }
    }

    private static SigningKey Read(string path)
    {
        var key = SigningKey.FromPem(ProofFile.ReadKeyText(path));
        if (key is null)
            throw new RefusalException(
                "key.invalid",
                "This is not an unencrypted ECDSA P-256 private key in PEM.",
                "Put the archive's key back, or set ARCHIVE_KEY to a new path to have one made.",
                path
            );

        return key;
    }

    /// <summary>False when another process got there first.</summary>
    private static bool TryCreate(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var draft = $"{path}.{Guid.NewGuid():N}";
        try
        {
            WriteNewKey(draft);
            File.Move(draft, path, overwrite: false);
            return true;
        }
        catch (IOException) when (File.Exists(path))
        {
            return false;
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static void WriteNewKey(string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = OwnerOnly;

        using var key = SigningKey.Create();
        using var file = new FileStream(path, options);
        file.Write(Encoding.ASCII.GetBytes(key.ToPem()));
        file.Flush(flushToDisk: true);
    }
}
