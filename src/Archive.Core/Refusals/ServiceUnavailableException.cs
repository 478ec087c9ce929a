namespace Archive.Core;

/// <summary>
/// The database, the broker or a web source is out of reach. The message says what to check and holds no secret.
/// </summary>
public sealed class ServiceUnavailableException : Exception
{
    internal ServiceUnavailableException(string message, Exception? inner = null)
        : base(message, inner) { }
}
