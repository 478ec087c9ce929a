using Archive.Core;
using Archive.Formats.Drafts;
using NodaTime;

namespace Archive.Formats.Sources;

/// <summary>Fetches all that a request names before reading any of it, so that a failure leaves nothing to store.</summary>
internal static class Puller
{
    public const string KeyVariable = "FRED_API_KEY";

    public static IReadOnlyList<WebSource> Sources { get; } =
    [
        new SgsSource(),
        new FocusSource(),
        new SidraSource(),
        new IpeadataSource(),
        new FredMdSource("md"),
        new FredMdSource("qd"),
        new AlfredSource(),
    ];

    /// <summary>The request's source, once all that can be checked without asking the service has been.</summary>
    /// <exception cref="RefusalException">The request is faulty.</exception>
    public static WebSource Check(PullRequest request)
    {
        var source = Sources.FirstOrDefault(known =>
            known.Name.Equals(request.Source, StringComparison.OrdinalIgnoreCase)
        )
            ?? throw new RefusalException(
                "source.unknown",
                $"'{request.Source}' is not a source.",
                Spelling.Suggest(request.Source, Sources.Select(known => known.Name))
            );
        if (request.Codes.Count == 0 && source.DefaultCode is null)
            throw new RefusalException(
                "pull.no_code",
                $"Nothing is named to pull from {source.Name}.",
                source.CodeHelp
            );
        if (request.Codes.FirstOrDefault(code => !source.IsCode(Split(code).Code)) is { } faulty)
            throw new RefusalException("pull.code", $"'{faulty}' is not a code of {source.Name}.", source.CodeHelp);
        if (request.From is not null && !source.TakesFrom)
            throw new RefusalException(
                "pull.from",
                $"{source.Name} cannot be pulled from a date on.",
                $"Leave out --from. {source.CodeHelp}"
            );
        if (
            request.Timeout <= TimeSpan.Zero
            || request.Timeout > TimeSpan.FromDays(1)
            || request.Retries is < 0 or > 100
        )
            throw new RefusalException(
                "pull.limits",
                "The time-out or the number of retries is out of range.",
                "Give 1 to 86400 seconds, and 0 to 100 retries."
            );
        if (Names.CheckLabel(request.Dataset ?? source.Name, "a dataset") is { } refusal)
            throw new RefusalException(refusal);
        if (source.Notice is { } notice && !request.AcceptsTerms)
            throw new RefusalException(
                "pull.terms",
                notice,
                "Read the terms at fred.stlouisfed.org/legal, and add --accept-terms if they allow your use."
            );
        if (source.NeedsKey && string.IsNullOrWhiteSpace(request.Key))
            throw new RefusalException(
                "pull.no_key",
                $"{source.Name} needs an API key of your own.",
                $"Put it in the environment variable {KeyVariable}."
            );
        Address(source, request.BaseUrl);
        return source;
    }

    /// <param name="tell">Takes progress and warnings.</param>
    /// <exception cref="RefusalException">The request is faulty, or the service turned it down.</exception>
    /// <exception cref="ServiceUnavailableException">The service is out of reach, or did not send data.</exception>
    public static async Task<IReadOnlyList<Download>> FetchAsync(
        PullRequest request,
        LocalDate today,
        Action<string> tell,
        CancellationToken cancellation
    )
    {
        var source = Check(request);
        if (source.Notice is { } notice)
            tell(notice);
        using var fetcher = new Fetcher(
            Address(source, request.BaseUrl),
            request,
            source.NeedsKey ? request.Key!.Trim() : null,
            tell,
            cancellation
        );
        var downloads = new List<Download>();
        foreach (var (name, code) in request.Codes.DefaultIfEmpty(source.DefaultCode!).Distinct().Select(Split))
            downloads.AddRange(
                (await source.FetchAsync(code, request, fetcher, today)).Select(download =>
                    download with
                    {
                        Series = name ?? download.Series,
                    }
                )
            );
        return downloads;
    }

    /// <summary>Reads the downloads as the files that they are. Each release keeps its URL and its bytes.</summary>
    public static IEnumerable<ImportedFile> Read(
        IEnumerable<Download> downloads,
        PullRequest request,
        Func<SeriesId, Frequency?>? knownFrequency = null
    )
    {
        var dataset = request.Dataset ?? Check(request).Name;
        foreach (var download in downloads)
        {
            var options = new ImportOptions
            {
                Dataset = dataset,
                Series = download.Series,
                Partial = download.IsPartial,
                Frequency = request.Frequency ?? download.Frequency,
                KnownFrequency = knownFrequency,
            };
            var source = new SourceFile(download.Url, Digest.Of(download.Bytes), download.Bytes);
            foreach (var file in ReadOne(download, options))
            {
                var releases = file.Releases.Select(release =>
                    Described(release, download.Metadata) with
                    {
                        Source = source,
                    }
                );
                yield return new(download.Url, file.Format, releases, [.. file.Notes.Except([DraftReleases.SeenNow])]);
            }
        }
    }

    private static ImportedFile[] ReadOne(Download download, ImportOptions options)
    {
        try
        {
            return [.. ReleaseReader.Read(download.FileName, download.Bytes, options)];
        }
        catch (RefusalException refused)
        {
            throw new RefusalException(refused.Refusal with { Place = $"{download.Url} ({refused.Refusal.Place})" });
        }
    }

    private static Release Described(Release release, Metadata metadata) =>
        metadata.Entries.Count == 0
            ? release
            : release with
            {
                Series =
                [
                    .. release.Series.Select(series => series with { Metadata = series.Metadata.With(metadata) }),
                ],
            };

    private static (string? Name, string Code) Split(string code) =>
        code.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var rest] ? (name, rest) : (null, code);

    private static Uri Address(WebSource source, string? baseUrl)
    {
        // The address goes into the ledger, so it may hold no secret; nor does the refusal repeat it.
        if (
            !Uri.TryCreate(baseUrl ?? source.BaseUrl, UriKind.Absolute, out var url)
            || url.Scheme is not ("http" or "https")
            || url.UserInfo + url.Query + url.Fragment != ""
        )
            throw new RefusalException(
                "pull.base_url",
                "The base URL is not a plain web address.",
                $"Write it as {source.BaseUrl}, with no user name, password or query."
            );
        var path = url.AbsoluteUri.TrimEnd('/');
        return new(path.EndsWith(source.Root, StringComparison.Ordinal) ? path : path + source.Root);
    }
}
