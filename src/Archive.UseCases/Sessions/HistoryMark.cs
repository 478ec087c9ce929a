using Archive.Core;

namespace Archive.UseCases.Sessions;

/// <summary>A position with the hash of its entry, which tells this history from any other of that length.</summary>
internal sealed record HistoryMark(long Position, Digest Hash);
