using System.Globalization;
using System.Text.RegularExpressions;

namespace Archive.EndToEnd.Tests.Audit.Answers;

/// <summary>Hides what varies from one run, or one build of the same source, to the next.</summary>
internal sealed class Masks(string folder)
{
    private static readonly (Regex Pattern, string Replacement)[] Rules =
    [
        (new(@"(?<=127\.0\.0\.1:)\d{5}\b"), "PORT"),
        (new(@"(?<=^signature )\S+", RegexOptions.Multiline), "SIGNATURE"),
        (new(@"(?<=^etag: "")[0-9a-f]{12}", RegexOptions.Multiline), "BUILD"),
        // The pages' scripts and styles are source, which may be rewritten. The browser tests run them.
        (new(@"(?<=/assets/[\w.]+\?v=)[0-9a-f]+"), "VERSION"),
        (new("(?<=<script>).+?(?=</script>)|(?<=<style>).+?(?=</style>)", RegexOptions.Singleline), "SOURCE"),
        (new(@"(?<=sha256-).+?="), "HASH"),
    ];

    private static readonly Regex Timestamp = new(@"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d(:\d\d)?)");
    private static readonly Regex RealTimeBound = new(@"(?<=realtime_(start|end)(=|"": ?)"")\d{4}-\d\d-\d\d");

    private readonly DateTimeOffset _start = DateTimeOffset.UtcNow.AddSeconds(-1);

    public AnswerPart Apply(Question question, AnswerPart part)
    {
        var text = part.Text.Replace(folder, "FOLDER");
        foreach (var (pattern, replacement) in Rules)
            text = pattern.Replace(text, replacement);

        text = Timestamp.Replace(text, time => IsDuringRun(time.Value, TimeSpan.Zero) ? "NOW" : time.Value);

        // Today is the day in the dataset's own time zone.
        text = RealTimeBound.Replace(text, day => IsDuringRun(day.Value, TimeSpan.FromDays(2)) ? "TODAY" : day.Value);
        foreach (var pattern in question.Values("mask"))
            text = Regex.Replace(text, pattern, "MASKED", RegexOptions.Multiline);

        return part with
        {
            Text = text,
        };
    }

    private bool IsDuringRun(string text, TimeSpan margin) =>
        DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
        && time >= _start - margin
        && time <= DateTimeOffset.UtcNow + margin;
}
