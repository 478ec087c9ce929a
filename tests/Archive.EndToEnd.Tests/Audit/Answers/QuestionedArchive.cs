using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Archive.EndToEnd.Tests.Audit.Answers;

/// <summary>A copy of the wide fixture's archive, reached only through the command line and HTTP.</summary>
internal sealed class QuestionedArchive : IAsyncDisposable
{
    private const int QuestionsAtOnce = 2;
    private const int MaxAttempts = 200;

    private readonly TestArchive _archive;
    private readonly Masks _masks;
    private readonly Dictionary<string, string> _variables = [];
    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false });
    private Child _server;

    private QuestionedArchive(TestArchive archive)
    {
        _archive = archive;
        _masks = new Masks(archive.Folder);
        _variables["folder"] = archive.Folder;
    }

    public static async Task<QuestionedArchive> CreateAsync(bool isEmpty)
    {
        var archive = await TestArchive.CreateAsync();
        if (!isEmpty)
            await LoadDumpAsync(archive);

        CopyInputs(archive);
        archive.Environment["ARCHIVE_KEY"] = WriteSigningKey(archive);
        return new QuestionedArchive(archive);
    }

    public async Task<List<Answer>> AskAsync(IReadOnlyList<Question> questions, Order order)
    {
        var answers = new List<Answer>();
        var byTurn = questions.ToLookup(question => order == Order.AsListed || question.IsPreparation);
        foreach (var question in byTurn[true])
            answers.AddRange(await AskAsync(question));

        var independent = byTurn[false].ToArray();
        var results = new List<Answer>[independent.Length];
        var limit = new ParallelOptions { MaxDegreeOfParallelism = QuestionsAtOnce };
        await Parallel.ForAsync(0, results.Length, limit, async (i, _) => results[i] = await AskAsync(independent[i]));
        return [.. answers, .. results.SelectMany(result => result)];
    }

    public async ValueTask DisposeAsync()
    {
        _client.Dispose();
        _server?.Dispose();
        await _archive.DisposeAsync();
    }

    private static async Task LoadDumpAsync(TestArchive archive)
    {
        var packed = File.OpenRead(Path.Combine(RecordedAnswers.Fixture, "database.sql.gz"));
        using var dump = new StreamReader(new GZipStream(packed, CompressionMode.Decompress));
        await archive.SqlAsync(await dump.ReadToEndAsync());
    }

    private static void CopyInputs(TestArchive archive)
    {
        foreach (var input in Directory.GetFiles(Path.Combine(Question.Folder, "inputs")))
            File.Copy(input, archive.PathOf(Path.GetFileName(input)));

        foreach (var name in new[] { "ledger.archive", "key.pem" })
            File.Copy(Path.Combine(RecordedAnswers.Fixture, name), archive.PathOf(name));

        archive.Write("two-megabytes.csv", new string('0', 2 << 20));
    }

    /// <summary>The same in every run, so that public keys and fingerprints need no mask.</summary>
    private static string WriteSigningKey(TestArchive archive)
    {
        var secret = SHA256.HashData("A key for tests only"u8);
        using var key = ECDsa.Create(new ECParameters { Curve = ECCurve.NamedCurves.nistP256, D = secret });
        var path = archive.Write("signing-key.pem", key.ExportPkcs8PrivateKeyPem());
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, UnixFileMode.UserRead);

        return path;
    }

    private async Task<List<Answer>> AskAsync(Question question)
    {
        var parts = question switch
        {
            { StartsServer: true } => await StartServerAsync(question),
            { IsCommand: true } => await RunCommandAsync(question),
            _ => await SendRequestAsync(question),
        };
        KeepVariables(question, parts);

        List<Answer> answers = [new(question.Line, [.. parts.Select(part => _masks.Apply(question, part))])];
        if (question.Has("each table"))
        {
            var tables = JsonNode.Parse(parts[^1].Text)["tables"]?.AsArray() ?? [];
            foreach (var table in tables.Skip(1))
                answers.AddRange(await AskAsync(question.ForTable((string)table)));
        }

        return answers;
    }

    private async Task<List<AnswerPart>> StartServerAsync(Question question)
    {
        _server?.Dispose();
        _server = _archive.Start([.. question.Words, "--urls", "http://127.0.0.1:0"]);
        await _server.SaysAsync("Serving ");

        var greeting = Regex.Match(_server.Errors, @"Serving http://(\S+).*");
        _variables["host"] = greeting.Groups[1].Value;
        return [new("stderr", PartFormat.Text, greeting.Value)];
    }

    private async Task<List<AnswerPart>> RunCommandAsync(Question question)
    {
        var environment = new Dictionary<string, string>(_archive.Environment);
        foreach (var setting in question.Values("set").Select(text => text.Split('=', 2)))
            environment[setting[0]] = Expand(setting[1]);

        string[] arguments = [Child.ArchiveProgram, .. question.Words.Skip(1).Select(Expand)];
        var outcome = await Child.RunAsync(Child.Dotnet, arguments, environment, _archive.Folder);

        var parts = AnswerParts.OfCommand(question, outcome);
        foreach (var name in question.Values("read"))
            parts.Add(await AnswerParts.OfFileAsync(name, _archive.PathOf(name)));

        return parts;
    }

    private async Task<List<AnswerPart>> SendRequestAsync(Question question)
    {
        var awaitedStatus = question.Value("until");
        for (var attempt = 1; ; attempt++)
        {
            using var request = BuildRequest(question);
            using var response = await _client.SendAsync(request);
            if (awaitedStatus is not null && awaitedStatus != $"{(int)response.StatusCode}" && attempt < MaxAttempts)
                continue;

            if (question.Value("save") is { } name)
                await File.WriteAllBytesAsync(_archive.PathOf(name), await response.Content.ReadAsByteArrayAsync());

            return await AnswerParts.OfResponseAsync(question, response);
        }
    }

    private HttpRequestMessage BuildRequest(Question question)
    {
        var target = Expand(question.Words[1], Uri.EscapeDataString);
        var asWritten = new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true };
        var address = new Uri($"http://{_variables["host"]}{target}", asWritten);
        var request = new HttpRequestMessage(new HttpMethod(question.Words[0]), address);
        if (question.Value("send") is { } name)
        {
            request.Content = new ByteArrayContent(File.ReadAllBytes(_archive.PathOf(name)));

            // A server that refuses an upload unread would otherwise break the connection under it.
            request.Headers.ExpectContinue = true;
        }

        foreach (var (header, text) in question.Headers)
        {
            var value = EncodeBasicPassword(Expand(text));
            if (!request.Headers.TryAddWithoutValidation(header, value))
                request.Content.Headers.TryAddWithoutValidation(header, value);
        }

        return request;
    }

    private static string EncodeBasicPassword(string value) =>
        Regex.Replace(value, "(?<=^Basic ).*:.*", pair => Convert.ToBase64String(Encoding.UTF8.GetBytes(pair.Value)));

    private void KeepVariables(Question question, List<AnswerPart> parts)
    {
        foreach (var option in question.Values("keep").Select(text => text.Split(' ', 2)))
        {
            var matches = parts.Select(part => Regex.Match(part.Text, option[1], RegexOptions.Multiline));
            var found = matches.FirstOrDefault(match => match.Success);
            _variables[option[0]] = found?.Groups[1].Value ?? "not-found";
        }
    }

    private string Expand(string text) => Expand(text, value => value);

    private string Expand(string text, Func<string, string> escape) =>
        Regex.Replace(text, @"\{(\w+)\}", variable => escape(_variables[variable.Groups[1].Value]));
}
