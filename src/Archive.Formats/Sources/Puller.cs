using Archive.Core;
using Archive.Formats.Drafts;
using NodaTime;

namespace Archive.Formats.Sources;

/// <summary>
/// Fetches all that a request names before reading any of it, so that a failure leaves nothing to store.
/// </summary>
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
        var source = FindSource(request.Source);
        CheckCodes(request, source);
        CheckOptions(request, source);
        CheckAccess(request, source);
        _ = BaseUrlOf(request, source);
        return source;
    }

    /// <param name="inform">Takes progress and warnings.</param>
    /// <exception cref="RefusalException">The request is faulty, or the service turned it down.</exception>
    /// <exception cref="ServiceUnavailableException">The service is out of reach, or did not send data.</exception>
    public static async Task<IReadOnlyList<Download>> FetchAsync(
        PullRequest request,
        LocalDate today,
        Action<string> inform,
        CancellationToken cancellation
    )
    {
        var source = Check(request);
        if (source.Notice is { } notice)
            inform(notice);

        var key = source.NeedsKey ? new ApiKey(request.Key!.Trim()) : null;
        using var fetcher = new Fetcher(BaseUrlOf(request, source), request, key, inform, cancellation);

        var downloads = new List<Download>();
        foreach (var namedCode in request.Codes.DefaultIfEmpty(source.DefaultCode!).Distinct())
        {
            var (name, code) = SplitName(namedCode);
            foreach (var download in await source.FetchAsync(code, request, fetcher, today))
                downloads.Add(download with { Series = name ?? download.Series });
        }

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
                    WithMetadata(release, download.Metadata) with
                    {
                        Source = source,
                    }
                );
                string[] notes = [.. file.Notes.Except([DraftReleases.SeenNow])];
                yield return new ImportedFile(download.Url, file.Format, releases, notes);
            }
        }
    }

    private static WebSource FindSource(string name) =>
        Sources.FirstOrDefault(source => source.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new RefusalException(
            "source.unknown",
            $"'{name}' is not a source.",
            Spelling.Suggest(name, Sources.Select(source => source.Name))
        );

    private static void CheckCodes(PullRequest request, WebSource source)
    {
        if (request.Codes.Count == 0 && source.DefaultCode is null)
            throw new RefusalException(
                "pull.no_code",
                $"Nothing is named to pull from {source.Name}.",
                source.CodeHelp
            );

        foreach (var code in request.Codes)
        {
            if (!source.IsCode(SplitName(code).Code))
                throw new RefusalException("pull.code", $"'{code}' is not a code of {source.Name}.", source.CodeHelp);
        }
    }

    private static void CheckOptions(PullRequest request, WebSource source)
    {
        if (request.From is not null && !source.TakesFrom)
            throw new RefusalException(
                "pull.from",
                $"{source.Name} cannot be pulled from a date on.",
                $"Leave out --from. {source.CodeHelp}"
            );

        var isTimeoutInRange = request.Timeout > TimeSpan.Zero && request.Timeout <= TimeSpan.FromDays(1);
        if (!isTimeoutInRange || request.Retries is < 0 or > 100)
            throw new RefusalException(
                "pull.limits",
                "The time-out or the number of retries is out of range.",
                "Give 1 to 86400 seconds, and 0 to 100 retries."
            );

        if (Names.CheckLabel(request.Dataset ?? source.Name, "a dataset") is { } refusal)
            throw new RefusalException(refusal);
    }

    private static void CheckAccess(PullRequest request, WebSource source)
    {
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

    private static Release WithMetadata(Release release, Metadata metadata)
    {
        if (metadata.Entries.Count == 0)
            return release;

        var described = release.Series.Select(series => series with { Metadata = series.Metadata.With(metadata) });
        return release with { Series = [.. described] };
    }

    /// <summary>Splits <c>NAME=CODE</c>. A bare code has no name.</summary>
    private static (string? Name, string Code) SplitName(string namedCode)
    {
        var parts = namedCode.Split('=', 2, StringSplitOptions.TrimEntries);
        return parts.Length == 2 ? (parts[0], parts[1]) : (null, namedCode);
    }

    private static Uri BaseUrlOf(PullRequest request, WebSource source)
    {
        // The address goes into the ledger, so it may hold no secret; nor does the refusal repeat it.
        if (!Uri.TryCreate(request.BaseUrl ?? source.BaseUrl, UriKind.Absolute, out var url) || !IsPlainWebAddress(url))
            throw new RefusalException(
                "pull.base_url",
                "The base URL is not a plain web address.",
                $"Write it as {source.BaseUrl}, with no user name, password or query."
            );

        var path = url.AbsoluteUri.TrimEnd('/');
        return new Uri(path.EndsWith(source.Root, StringComparison.Ordinal) ? path : path + source.Root);
    }

    private static bool IsPlainWebAddress(Uri url) =>
        url.Scheme is "http" or "https" && url.UserInfo == "" && url.Query == "" && url.Fragment == "";
}
