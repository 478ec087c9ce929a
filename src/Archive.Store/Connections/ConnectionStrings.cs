using System.Web;
using Archive.Core;
using Npgsql;

namespace Archive.Store.Connections;

/// <summary>Reads ARCHIVE_DATABASE. No message repeats it, since it may hold a password.</summary>
internal static class ConnectionStrings
{
    public static string From(string address)
    {
        try
        {
            var isUrl =
                address.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase)
                || address.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase);
            var settings = isUrl ? FromUrl(address) : new NpgsqlConnectionStringBuilder(address);
            if (string.IsNullOrEmpty(settings.Host))
                throw new FormatException();

            settings.ApplicationName ??= $"archive {Environment.ProcessId}";
            // An import waits for the one before it, however long that takes.
            settings.CommandTimeout = 0;
            settings.TcpKeepAlive = !settings.Host.StartsWith('/');
            if (settings.GssEncryptionMode == GssEncryptionMode.Prefer)
                settings.GssEncryptionMode = GssEncryptionMode.Disable;
            return settings.ConnectionString;
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new RefusalException(
                "database.address",
                "It is neither a PostgreSQL URL nor a connection string.",
                "Write it as postgres://USER:PASSWORD@HOST:5432/DATABASE, or unset it to use the embedded server.",
                "ARCHIVE_DATABASE"
            );
        }
    }

    private static NpgsqlConnectionStringBuilder FromUrl(string address)
    {
        // A URL for a socket has no host of its own: postgres://user@/database?host=/run/postgresql
        var withHost = address
            .Replace(":///", "://localhost/", StringComparison.Ordinal)
            .Replace("@/", "@localhost/", StringComparison.Ordinal);
        var url = new Uri(withHost);
        var login = url.UserInfo.Split(':', 2);
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Username = login[0] == "" ? null : Uri.UnescapeDataString(login[0]),
            Password = login.Length < 2 ? null : Uri.UnescapeDataString(login[1]),
            Database = url.AbsolutePath.Length < 2 ? null : Uri.UnescapeDataString(url.AbsolutePath[1..]),
        };

        var query = HttpUtility.ParseQueryString(url.Query);
        foreach (var key in query.AllKeys.OfType<string>())
        {
            // Npgsql spells libpq's verify-full as VerifyFull.
            var value = key == "sslmode" ? query[key]?.Replace("-", "", StringComparison.Ordinal) : query[key];
            settings[Keyword(key)] = value;
        }

        return settings;
    }

    private static string Keyword(string libpqName) =>
        libpqName switch
        {
            "user" => "Username",
            "dbname" => "Database",
            "connect_timeout" => "Timeout",
            "sslrootcert" => "Root Certificate",
            "sslcert" => "SSL Certificate",
            _ => libpqName.Replace('_', ' '),
        };
}
