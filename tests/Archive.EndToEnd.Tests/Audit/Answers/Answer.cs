namespace Archive.EndToEnd.Tests.Audit.Answers;

/// <summary>How a part of an answer is read when it is compared.</summary>
internal enum PartFormat
{
    Text,
    Messages,
    Csv,
    AlignedTables,
    Json,
    Xml,
    Html,
    OpenApi,
    Help,
    Words,
}

/// <summary>An exit code, an output stream or a written file; or a status, the headers or a body.</summary>
internal sealed record AnswerPart(string Name, PartFormat Format, string Text);

internal sealed record Answer(string Question, IReadOnlyList<AnswerPart> Parts);
