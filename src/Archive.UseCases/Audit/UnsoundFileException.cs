namespace Archive.UseCases.Audit;

/// <summary>A file that a check was to rely on does not hold, so the check has failed.</summary>
internal sealed class UnsoundFileException(string path, string problem) : Exception($"{path}: {problem}");
