using Archive.Core;
using Archive.Queries.Contracts;

namespace Archive.Queries;

/// <summary>Values as of a moment, or each period's nth release.</summary>
internal sealed class GetQuery
{
    private readonly InformationSet _everything;
    private readonly GetRequest _request;

    /// <summary>Null for the latest values, which need no walk through the vintages.</summary>
    private readonly ReleaseChoice? _release;

    private readonly List<PanelColumn> _columns = [];
    private readonly List<Released> _picked = [];
    private readonly List<object?[]> _pickedRows = [];
    private readonly List<Sentence> _notes = [];

    private GetQuery(InformationSet everything, GetRequest request)
    {
        _everything = everything;
        _request = request;
        _release = ParseRelease(request.Release);
    }

    public static Table Run(InformationSet everything, GetRequest request)
    {
        var defaultLayout = request.Wide ? "wide" : "long";
        var layout = Spelling.OneOf(request.Layout ?? defaultLayout, GetRequest.Layouts, "layout");
        OptionChecks.CheckRange(request.From, request.To);
        var asked = SeriesSelection.Of(everything, request.Series, request.Dataset);

        var query = new GetQuery(everything, request);
        foreach (var series in asked)
            query.AddSeries(series, isOnlySeries: asked.Count == 1);

        if (query._columns.Count == 0)
            throw SeriesSelection.TooEarly(everything, asked, request.AsOf);

        query.AddClosingNotes();
        return query.ToTable(layout) with { Notes = query._notes };
    }

    private static ReleaseChoice? ParseRelease(string? text)
    {
        if (text is null)
            return null;

        var release = ReleaseChoice.Parse(text);
        return release == ReleaseChoice.Latest ? null : release;
    }

    private void AddSeries(SeriesId series, bool isOnlySeries)
    {
        var known = _everything.Known(_request.AsOf, series);
        var cells = _request.Shape.Read(known, series);
        if (cells is null)
        {
            var isNamed = _request.Series.Contains(series.Name) || _request.Series.Contains(series.ToString());
            if (isNamed)
                _notes.Add(SeriesSelection.StartsLater(_everything, series, _request.AsOf));

            return;
        }

        if (_release is not null)
            cells = PickRelease(_release, known, series, cells.Frequency);
        else if (cells.IsEmpty && isOnlySeries && known.Find(series)!.IsEmpty)
            _notes.Add($"{series} had been withdrawn by then; 'archive vintages' shows when.");

        var inRange = cells.Between(_request.From, _request.To);
        var suggested = _request.Shape.Transform is null ? known.MetadataOf(series)[Metadata.Transformation] : null;
        _columns.Add(new PanelColumn(series, inRange, suggested));
    }

    private Observations PickRelease(ReleaseChoice release, InformationSet known, SeriesId series, Frequency frequency)
    {
        var cells = new ObservationsBuilder(frequency);
        foreach (var released in release.Pick(known, series, _request.Shape))
        {
            if (!OptionChecks.InRange(released.Period, _request.From, _request.To))
                continue;

            var published = known.Describe(released.Published, series);
            _picked.Add(released);
            _pickedRows.Add([series, released.Period, released.Value, published, released.IsBackHistory]);
            cells.Put(released.Period.Index, released.Value);
        }

        return cells.Build();
    }

    private void AddClosingNotes()
    {
        var basisNotes = _columns.SelectMany(column =>
            BasisNotes.For(_everything.Known(_request.AsOf, column.Series), column.Series)
        );
        _notes.AddRange(basisNotes.Take(1));

        if (_notes.Count == 0 && _columns.All(column => column.Cells.IsEmpty))
            _notes.Add("No period that was asked for has such a value; 'archive series' shows the periods held.");

        if (_release is not { IsCounted: true })
            return;

        _notes.AddRange(_release.GapNotes(_picked));
        var backHistory = _picked.Count(released => released.IsBackHistory);
        if (backHistory > 0)
        {
            _notes.Add(
                $"{backHistory} of these periods were already history in the first vintage that holds them "
                    + $"(column back_history of the long layout). "
                    + $"Their releases are counted from that vintage, so they need not be {_release.Description}."
            );
        }
    }

    private Table ToTable(string layout) =>
        layout switch
        {
            "wide" => PanelLayouts.Wide(_columns),
            "fred-md" => PanelLayouts.FredMd(_columns),
            _ when _release is null => PanelLayouts.Long(_columns),
            _ => new Table("values", ["series", "period", "value", "published", "back_history"], _pickedRows),
        };
}
