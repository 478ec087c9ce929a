using System.IO.Compression;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Archive.EndToEnd.Tests.Audit.Answers;

/// <summary>The released build's answers, a file for each list of questions.</summary>
internal static class RecordedAnswers
{
    private static readonly JsonSerializerOptions Legible = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter() },
    };

    public static string Fixture { get; } =
        Path.Combine(Repository.Root, "tests", "Archive.EndToEnd.Tests", "Audit", "Fixtures", "1.0-wide");

    /// <summary>True under tests/fixtures/answers.sh.</summary>
    public static bool IsRecording => Environment.GetEnvironmentVariable("RECORD_ANSWERS") is not null;

    public static List<Answer> Read(string list)
    {
        using var unpacked = new GZipStream(File.OpenRead(PathOf(list)), CompressionMode.Decompress);
        return JsonSerializer.Deserialize<List<Answer>>(unpacked, Legible);
    }

    /// <exception cref="IOException">That list has been recorded already.</exception>
    public static void Write(string list, IReadOnlyList<Answer> answers)
    {
        using var packed = new GZipStream(File.Open(PathOf(list), FileMode.CreateNew), CompressionLevel.SmallestSize);
        JsonSerializer.Serialize(packed, answers, Legible);
    }

    private static string PathOf(string list) => Path.Combine(Fixture, $"answers.{list}.json.gz");
}
