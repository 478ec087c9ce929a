using Archive.Core;
using Archive.Experiments.Settings;
using Archive.Formats.Sources;
using Archive.UseCases.Forecasts;

namespace Archive.UseCases.Data;

/// <param name="Zone">The time zone of its dataset, if that is new.</param>
/// <param name="Place">Its line in a list.</param>
internal sealed record ListedSource(PullRequest Request, string? Zone, string? Place);

/// <summary>
/// A TOML file with a <c>[[source]]</c> table for each pull. It has no place for API keys, so it is safe to share.
/// </summary>
internal static class SourceList
{
    private const string TableName = "source";

    private static readonly Setting<string?> Kind = Setting.Text("kind", null, "The source.");
    private static readonly Setting<IReadOnlyList<string>> Codes = Setting.Texts("codes", [], "What to pull.");
    private static readonly Setting<string?> Dataset = Setting.Text("dataset", null, "The dataset to add to.");
    private static readonly Setting<string?> Zone = Setting.Text("zone", null, "A new dataset's time zone.");
    private static readonly Setting<string?> BaseUrl = Setting.Text(
        "base_url",
        null,
        "Replaces the service's address."
    );
    private static readonly Setting<TimePeriod?> From = Setting.Period("from", "Only what is dated from then on.");
    private static readonly Setting<string?> Frequency = Setting.Text("frequency", null, "The series' frequency.");
    private static readonly Setting[] All = [Kind, Codes, Dataset, Zone, BaseUrl, From, Frequency];

    /// <summary>
    /// The pull itself, checked; or, where its source is a .toml file, that file's entries, with the pull's settings
    /// for the keys that they leave out.
    /// </summary>
    /// <exception cref="RefusalException">Any entry is faulty.</exception>
    public static IReadOnlyList<ListedSource> Expand(ListedSource pull)
    {
        var path = pull.Request.Source;
        if (!path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase))
        {
            Puller.Check(pull.Request);
            return [pull];
        }

        if (pull.Request.Codes.Count > 0)
            throw new RefusalException(
                "pull.code",
                "A list of sources has its own codes.",
                "Leave out those after its name."
            );

        var text = TomlFile.ReadText(path, "Give the path of a list of sources.");
        var file = Toml.Parse(text, path);
        file.RefuseUnknown([TableName], "a list of sources");

        var sources = file.Sections(TableName).Select(section => ReadEntry(section, pull)).ToArray();
        if (sources.Length == 0)
            throw new RefusalException(
                "pull.empty_list",
                "It lists no source.",
                "Start each with a line [[source]], followed by kind and codes.",
                path
            );

        return sources;
    }

    private static ListedSource ReadEntry(Section section, ListedSource defaults)
    {
        section.RefuseUnknown([.. All.Select(setting => setting.Name)], "a source");
        var values = new SettingValues(All, section);
        try
        {
            var request = ReadRequest(values, defaults.Request);
            Puller.Check(request);

            var zone = values.Get(Zone) ?? defaults.Zone;
            return new ListedSource(request, zone is null ? null : Instants.Zone(zone).Id, section.Place);
        }
        catch (RefusalException refused) when (refused.Refusal.Place is null)
        {
            throw new RefusalException(refused.Refusal with { Place = section.Place });
        }
    }

    private static PullRequest ReadRequest(SettingValues values, PullRequest defaults)
    {
        var kind = values.Get(Kind);
        if (kind is null)
            throw values.Refuse(
                Kind,
                "This table does not say which source it is.",
                "Add a line such as kind = \"sgs\"."
            );

        return defaults with
        {
            Source = kind,
            Codes = values.Get(Codes),
            Dataset = values.Get(Dataset) ?? defaults.Dataset,
            BaseUrl = values.Get(BaseUrl) ?? defaults.BaseUrl,
            From = values.Get(From)?.FirstDay ?? defaults.From,
            Frequency = values.Get(Frequency) is { } frequency ? Frequencies.Parse(frequency) : defaults.Frequency,
        };
    }
}
