namespace Archive.Formats.Submissions;

/// <summary>
/// One way of laying out forecasts. A new one is a class and a line in <see cref="SubmissionReader"/>.
/// </summary>
internal interface ISubmissionLayout
{
    /// <summary>The name for --format.</summary>
    string Name { get; }

    /// <summary>Whether a row of folded names is its header.</summary>
    bool IsHeader(string[] keys);

    IEnumerable<Claim> Read(SubmissionSheet sheet);
}
