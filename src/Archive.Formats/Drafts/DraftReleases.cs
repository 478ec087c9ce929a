using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Files;
using NodaTime;

namespace Archive.Formats.Drafts;

/// <summary>
/// Applies the user's options to a draft. All checks are made at once; the releases themselves are built one by one.
/// </summary>
internal static class DraftReleases
{
    public const string SeenNow =
        "Neither its content nor its name has a publication time, so it counts as seen now; --published gives one.";

    public static IEnumerable<Release> Of(Draft draft)
    {
        CheckSeriesCount(draft);
        NoteMetadataFile(draft);

        var file = draft.File;
        var source = new SourceFile(file.Name, Digest.Of(file.Content), draft.Options.KeepSource ? file.Content : null);
        var drafted = draft.Releases.Select(release => WithoutRepeats(release, file.Place)).ToArray();
        if (draft.SideFiles.Delays is { } delays)
            return Simulate(draft, drafted, delays, source);

        var fallback = SettleUndated(draft, drafted);
        return drafted
            .Select(release => release with { Published = release.Published ?? fallback })
            .OrderBy(release => release.Published?.When.In(DateTimeZone.Utc) ?? Instant.MaxValue)
            .Select(release => new Release(
                draft.Dataset,
                release.Published,
                release.Coverage,
                BuildStatements(draft, release),
                source
            ));
    }

    private static void CheckSeriesCount(Draft draft)
    {
        if (draft.SeriesNames.Count == 0)
            throw NoObservations.Because("It holds no values.", draft.File.Place);

        if (draft.Options.Series is not null && draft.SeriesNames.Count > 1)
            throw new RefusalException(
                "import.many_series",
                $"--series names the series of a file that holds one, and this holds {Words.QuoteSome(draft.SeriesNames)}.",
                "Leave out --series.",
                draft.File.Place
            );
    }

    private static void NoteMetadataFile(Draft draft)
    {
        if (draft.Options.Metadata is null)
            return;

        foreach (var note in draft.SideFiles.Notes)
            draft.Notes.Add(note);

        var names = draft.SeriesNames.Select(name => draft.Id(name).Name);
        var undescribed = names.Where(name => !draft.SideFiles.Metadata.ContainsKey(name)).ToArray();
        if (undescribed.Length > 0)
            draft.Notes.Add($"The metadata file does not describe {Words.QuoteSome(undescribed)}.");
    }

    private static IEnumerable<Release> Simulate(
        Draft draft,
        DraftRelease[] drafted,
        IReadOnlyDictionary<string, int> delays,
        SourceFile source
    )
    {
        if (draft.Options.Published is not null)
            draft.Notes.Add("--published was not used, since --delay gives each period its own time.");

        if (drafted.Length != 1)
            throw new RefusalException(
                "delay.many_vintages",
                "--delay simulates releases from one vintage, and this file has its own.",
                "Leave out --delay.",
                draft.File.Place
            );

        return SimulatedReleases.Of(draft, BuildStatements(draft, drafted[0]), delays, source);
    }

    /// <summary>
    /// The publication time for the releases that state none. Null where all state one, or they count as seen now.
    /// </summary>
    private static Publication? SettleUndated(Draft draft, DraftRelease[] drafted)
    {
        var undated = Array.FindAll(drafted, release => release.Published is null);
        if (undated.Length == 0)
        {
            if (draft.Options.Published is not null)
                draft.Notes.Add("--published was not used, since the file states its own publication times.");

            return null;
        }

        var published = FromOptionsOrName(draft);
        if (published is not null)
            NoteLookAhead(draft, undated, published.Value.When.Day);

        return published;
    }

    private static Publication? FromOptionsOrName(Draft draft)
    {
        if (draft.Options.Published is { } stated)
            return new Publication(stated, Basis.Stated);

        var fromName = FileNames.Vintage(draft.File, draft.Options.DateOrder);
        var note = fromName switch
        {
            null => SeenNow,
            { Basis: Basis.Assumed } => "It is assumed to be published on the last day of the period in its name; "
                + "--published gives the real time.",
            _ => "Its publication time is the date in its name.",
        };
        draft.Notes.Add(note);
        return fromName;
    }

    /// <summary>
    /// A date in a name may be that of the first period rather than of publication, which would let forecasts look
    /// ahead.
    /// </summary>
    private static void NoteLookAhead(Draft draft, DraftRelease[] releases, LocalDate published)
    {
        var statements = releases.SelectMany(release => release.Statements);
        var lastPeriods = statements.Select(statement => statement.Cells().LastWithValue);
        var ahead = lastPeriods.FirstOrDefault(last => last?.FirstDay > published);
        if (ahead is null)
            return;

        draft.Notes.Add(
            $"It has values for {ahead}, after its publication on {Moment.EndOf(published)}. "
                + "Unless they are projections, --published should be later."
        );
    }

    /// <summary>A workbook may repeat a series on another sheet, if it says the same there.</summary>
    private static DraftRelease WithoutRepeats(DraftRelease release, string place)
    {
        var firstByName = new Dictionary<string, DraftStatement>();
        var distinct = new List<DraftStatement>();
        foreach (var statement in release.Statements)
        {
            if (firstByName.TryAdd(statement.Name, statement))
                distinct.Add(statement);
            else if (!firstByName[statement.Name].Cells().SameAs(statement.Cells()))
                throw new RefusalException(
                    "import.repeated_series",
                    $"It states {Words.Quote(statement.Name)} twice for one vintage, with different values.",
                    "Remove one, or import one sheet at a time with --sheet and --dataset.",
                    place
                );
        }

        return release with
        {
            Statements = distinct,
        };
    }

    private static SeriesStatement[] BuildStatements(Draft draft, DraftRelease release) =>
        [.. release.Statements.Select(statement => BuildStatement(draft, statement))];

    private static SeriesStatement BuildStatement(Draft draft, DraftStatement statement)
    {
        var name = draft.Id(statement.Name).Name;
        var fromSideFile = draft.SideFiles.Metadata.GetValueOrDefault(name, Metadata.None);
        return new SeriesStatement(name, statement.Cells(), statement.Metadata.With(fromSideFile));
    }
}
