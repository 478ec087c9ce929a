using Archive.EndToEnd.Tests.Audit.Answers;

namespace Archive.EndToEnd.Tests.Audit;

/// <summary>
/// Today's build must answer as release 1.0 did, on the command line and over HTTP. The questions, and what counts as
/// the same answer, are in tests/fixtures/answers.
/// </summary>
public class ReleasedAnswersTests
{
    [Fact]
    public Task Help_keeps_every_command_option_and_default() => CheckAsync("help", Order.Any);

    [Fact]
    public Task Commands_answer_as_released() => CheckAsync("commands", Order.Any);

    [Fact]
    public Task Api_routes_answer_as_released() => CheckAsync("api", Order.Any);

    [Fact]
    public Task Fred_routes_answer_as_released() => CheckAsync("fred", Order.Any);

    [Fact]
    public Task Pages_answer_as_released() => CheckAsync("pages", Order.Any);

    [Fact]
    public Task Guards_and_limits_answer_as_released() => CheckAsync("guards", Order.AsListed);

    [Fact]
    public Task Writes_answer_as_released() => CheckAsync("writes", Order.AsListed);

    [Fact]
    public Task Proofs_and_an_empty_archive_answer_as_released() => CheckAsync("proofs", Order.AsListed, isEmpty: true);

    [Fact]
    public Task Demo_answers_as_released() => CheckAsync("demo", Order.AsListed, isEmpty: true);

    private static async Task CheckAsync(string list, Order order, bool isEmpty = false)
    {
        await using var archive = await QuestionedArchive.CreateAsync(isEmpty);
        var answers = await archive.AskAsync(Question.ReadList(list), order);
        Assert.NotEmpty(answers);
        if (RecordedAnswers.IsRecording)
        {
            RecordedAnswers.Write(list, answers);
            return;
        }

        var differences = AnswerComparison.Differences(RecordedAnswers.Read(list), answers, IntendedDifference.All);
        if (differences.Count > 0)
            Assert.Fail($"{differences.Count} of {answers.Count} answers differ.\n\n{string.Join('\n', differences)}");
    }
}
