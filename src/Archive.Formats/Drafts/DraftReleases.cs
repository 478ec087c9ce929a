using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Files;
using NodaTime;

namespace Archive.Formats.Drafts;

/// <summary>Applies the user's options to a draft. All checks are made at once; the releases themselves are built one by one.</summary>
internal static class DraftReleases
{
    public const string SeenNow =
        "Neither its content nor its name has a publication time, so it counts as seen now; --published gives one.";

    public static IEnumerable<Release> Of(Draft draft)
    {
        var file = draft.File;
        var options = draft.Options;
        CheckNames(draft);
        var source = new SourceFile(file.Name, Digest.Of(file.Content), options.KeepSource ? file.Content : null);
        var drafted = draft
            .Releases.Select(release => release with { Parts = Distinct(release.Parts, file.Place) })
            .ToArray();
        if (draft.Side.Delays is { } delays)
        {
            if (options.Published is not null)
                draft.Notes.Add("--published was not used, since --delay gives each period its own time.");
            return drafted is [var only]
                ? SimulatedReleases.Of(draft, Statements(draft, only.Parts), delays, source)
                : throw new RefusalException(
                    "delay.many_vintages",
                    "--delay simulates releases from one vintage, and this file has its own.",
                    "Leave out --delay.",
                    file.Place
                );
        }

        if (options.Published is not null && drafted.All(release => release.Published is not null))
            draft.Notes.Add("--published was not used, since the file states its own publication times.");
        var otherwise = drafted.Any(release => release.Published is null) ? Unstated(draft) : null;
        if (otherwise?.When.Day is { } day)
            NoteForesight(
                draft,
                drafted.Where(release => release.Published is null).SelectMany(release => release.Parts),
                day
            );
        return drafted
            .Select(release => release with { Published = release.Published ?? otherwise })
            .OrderBy(release => release.Published?.When.In(DateTimeZone.Utc) ?? Instant.MaxValue)
            .Select(release => new Release(
                draft.Dataset,
                release.Published,
                release.Coverage,
                Statements(draft, release.Parts),
                source
            ));
    }

    private static void CheckNames(Draft draft)
    {
        if (draft.SeriesNames.Count == 0)
            throw NoObservations.Because("It holds no values.", draft.File.Place);
        if (draft.Options.Series is not null && draft.SeriesNames.Count > 1)
        {
            throw new RefusalException(
                "import.many_series",
                $"--series names the series of a file that holds one, and this holds {Words.Some(draft.SeriesNames)}.",
                "Leave out --series.",
                draft.File.Place
            );
        }

        if (draft.Options.Metadata is null)
            return;
        foreach (var note in draft.Side.Notes)
            draft.Notes.Add(note);
        if (
            draft
                .SeriesNames.Select(name => draft.Id(name).Name)
                .Where(name => !draft.Side.Metadata.ContainsKey(name))
                .ToArray() is
            { Length: > 0 } undescribed
        )
            draft.Notes.Add($"The metadata file does not describe {Words.Some(undescribed)}.");
    }

    /// <summary>The publication time of a file whose content states none.</summary>
    private static Publication? Unstated(Draft draft)
    {
        if (draft.Options.Published is { } stated)
            return new(stated, Basis.Stated);
        var named = FileNames.Vintage(draft.File, draft.Options.DateOrder);
        draft.Notes.Add(
            named switch
            {
                null => SeenNow,
                { Basis: Basis.Assumed } =>
                    "It is assumed to be published on the last day of the period in its name; --published gives the real time.",
                _ => "Its publication time is the date in its name.",
            }
        );
        return named;
    }

    /// <summary>A date in a name may be that of the first period rather than of publication, which would let forecasts look ahead.</summary>
    private static void NoteForesight(Draft draft, IEnumerable<Draft.Part> parts, LocalDate published)
    {
        if (
            parts.Select(part => part.Cells().LastWithValue).FirstOrDefault(last => last?.FirstDay > published) is
            { } ahead
        )
            draft.Notes.Add(
                $"It has values for {ahead}, after its publication on {Moment.EndOf(published)}. Unless they are projections, --published should be later."
            );
    }

    /// <summary>A workbook may repeat a series on another sheet, if it says the same there.</summary>
    private static List<Draft.Part> Distinct(List<Draft.Part> parts, string place)
    {
        var first = new Dictionary<string, Draft.Part>();
        return parts.FindAll(part =>
            first.TryAdd(part.Name, part)
            || (
                first[part.Name].Cells().SameAs(part.Cells())
                    ? false
                    : throw new RefusalException(
                        "import.repeated_series",
                        $"It states {Words.Quote(part.Name)} twice for one vintage, with different values.",
                        "Remove one, or import one sheet at a time with --sheet and --dataset.",
                        place
                    )
            )
        );
    }

    private static SeriesStatement[] Statements(Draft draft, List<Draft.Part> parts) =>
        [
            .. from part in parts
            let name = draft.Id(part.Name).Name
            select new SeriesStatement(
                name,
                part.Cells(),
                part.Metadata.With(draft.Side.Metadata.GetValueOrDefault(name, Metadata.None))
            ),
        ];
}
