using Archive.Core;
using Archive.Formats.Cells;
using NodaTime;

namespace Archive.Formats.Submissions;

/// <summary>
/// Turns what files claim into records for one experiment. The ledger adds the time of receipt; the claimed origin is
/// never taken for it.
/// </summary>
internal sealed class Submission(InformationSet everything, Destination destination, SubmitOptions options)
{
    private readonly TargetFinder _targets = new(everything, destination, options);
    private readonly Digest _settings = SettingsDigest(options);

    /// <summary>The files' forecasts, in their order.</summary>
    /// <exception cref="RefusalException">
    /// A target is unknown, a name is taken, or a file contradicts itself.
    /// </exception>
    public IEnumerable<ForecastRecorded> Forecasts(IReadOnlyList<SubmittedFile> files)
    {
        if (Names.CheckLabel(destination.Experiment, "an experiment") is { } refusal)
            throw new RefusalException(refusal);

        _targets.CheckMappings(files);
        return files.SelectMany(ForecastsOf);
    }

    /// <summary>
    /// The forecasts that say something new. One that repeats the standing record does not, nor does any from a file
    /// that was taken before.
    /// </summary>
    public static IEnumerable<ForecastRecorded> News(IEnumerable<ForecastRecorded> forecasts, RecordBook book)
    {
        var recorded = book.Forecasts(long.MaxValue).Select(record => record.Event);
        var taken = new HashSet<SubmissionKey>();
        var standing = new Dictionary<object, ForecastRecorded>();
        foreach (var forecast in recorded.Where(forecast => forecast.Provenance.IsSubmitted))
        {
            taken.Add(SubmissionKey.Of(forecast));
            standing[forecast.Question] = forecast;
        }

        foreach (var forecast in forecasts)
        {
            if (standing.TryGetValue(forecast.Question, out var last) && Repeats(forecast, last))
                continue;

            if (!taken.Add(SubmissionKey.Of(forecast)))
                continue;

            standing[forecast.Question] = forecast;
            yield return forecast;
        }
    }

    private static bool Repeats(ForecastRecorded forecast, ForecastRecorded last) =>
        last.Transform == forecast.Transform && last.Result.SameBitsAs(forecast.Result);

    private List<ForecastRecorded> ForecastsOf(SubmittedFile file)
    {
        CheckModels(file);
        var firstOfEachLabel = file.Claims.DistinctBy(claim => claim.Label);
        var targetByLabel = firstOfEachLabel.ToDictionary(claim => claim.Label, claim => _targets.Find(claim, file));

        var forecasts = new List<ForecastRecorded>();
        foreach (var ofTarget in file.Claims.GroupBy(claim => targetByLabel[claim.Label]))
        {
            if (ofTarget.Key is { } target)
            {
                forecasts.AddRange(ForecastsOf(file, target, ofTarget));
                continue;
            }

            string[] labels = [.. ofTarget.Select(claim => claim.Label).Distinct()];
            file.Notes.Add($"Passed over, since --target does not name them: {Words.QuoteSome(labels)}.");
        }

        return forecasts;
    }

    private IEnumerable<ForecastRecorded> ForecastsOf(
        SubmittedFile file,
        SubmittedTarget target,
        IEnumerable<Claim> claims
    )
    {
        var zone = everything.ZoneOf(target.Series?.Dataset ?? "");
        var resolver = new ClaimResolver(everything, destination, options, target, file.Notes);

        // A path is all that one model says at one origin.
        foreach (var path in claims.GroupBy(claim => (claim.Model, Origin: claim.Origin.When.In(zone))))
        {
            var originDay = path.Key.Origin.InZone(zone).Date;
            var forecastClaims = resolver.Resolve(path, originDay).Where(claim => !claim.IsHistory);
            foreach (var question in forecastClaims.GroupBy(claim => claim.Period!.Value))
            {
                CheckOneTransform(question);
                var first = question.First();
                yield return new ForecastRecorded(
                    destination.Experiment,
                    options.Model ?? first.Model,
                    path.Key.Origin,
                    target.Name,
                    first.Transform!,
                    question.Key,
                    HorizonOf(question.Key, originDay),
                    ProvenanceOf(file, first.Origin.Basis),
                    ClaimedResult.Of(question)
                );
            }
        }
    }

    private static void CheckOneTransform(IEnumerable<Claim> question)
    {
        var first = question.First();
        var other = question.FirstOrDefault(claim => claim.Transform != first.Transform);
        if (other is not null)
            throw new RefusalException(
                "submit.conflict",
                $"{first.Place} has this forecast in another transform.",
                "Give each transform its own experiment.",
                other.Place
            );
    }

    private static int HorizonOf(TimePeriod period, LocalDate originDay)
    {
        var ahead = period.Index - TimePeriod.Containing(originDay, period.Frequency).Index;

        // A week's index counts days.
        return period.Frequency == Frequency.Weekly ? (int)Math.Floor(ahead / 7.0) : ahead;
    }

    private Provenance ProvenanceOf(SubmittedFile file, Basis basis) =>
        new(
            Provenance.SubmittedKind,
            Revision: 1,
            Settings: _settings,
            Inputs: file.Sha256,
            Seed: 0,
            Registration: 0,
            InputsAt: everything.Position,
            basis
        );

    /// <summary>Of the options that change what a file's numbers mean. The words are part of stored records.</summary>
    private static Digest SettingsDigest(SubmitOptions options)
    {
        var decimalMark = options.Reading.DecimalMark switch
        {
            DecimalMark.Point => "Point",
            DecimalMark.Comma => "Comma",
            _ => "",
        };
        return new CanonicalWriter().Flag(options.FromLevels).Text(decimalMark).ToDigest();
    }

    private void CheckModels(SubmittedFile file)
    {
        Claim[] firstOfEachModel = [.. file.Claims.DistinctBy(claim => claim.Model)];
        if (options.Model is not null && firstOfEachModel.Length > 1)
        {
            string[] models = [.. firstOfEachModel.Select(claim => claim.Model)];
            throw new RefusalException(
                "submit.many_models",
                $"--model names one model, and this file has {Words.QuoteSome(models)}.",
                "Leave out --model.",
                file.Name
            );
        }

        foreach (var claim in firstOfEachModel)
        {
            if (options.Model is null)
                CheckModelName(claim.Model, claim.Place);
            else
                CheckModelName(options.Model, "--model");
        }
    }

    private void CheckModelName(string name, string place)
    {
        if (Names.CheckSeries(name) is not null)
            throw new RefusalException(
                "name.invalid",
                $"{Words.Quote(name)} cannot name a model.",
                $"Use 1 to {Names.MaxSeriesNameLength} characters on one line.",
                place
            );

        if (destination.OwnModels.Contains(name))
            throw new RefusalException(
                "submit.own_model",
                $"'{name}' is one of the experiment's own models.",
                "Give the submitted one another name, in the file or with --model.",
                place
            );
    }

    /// <summary>One question as one file answered it, read in one way.</summary>
    private sealed record SubmissionKey(object Question, string Transform, Digest Inputs, Digest Settings)
    {
        public static SubmissionKey Of(ForecastRecorded forecast) =>
            new(forecast.Question, forecast.Transform, forecast.Provenance.Inputs, forecast.Provenance.Settings);
    }
}
