namespace Archive.Core.Tests;

public class TwinTests
{
    [Fact]
    public void Random_releases_in_any_order_answer_as_the_naive_twin_at_every_position()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            var releases = NaiveArchive.RandomReleases(random, random.Next(1, 50));
            var ledger = new MemoryLedger();
            var recorded = releases.Select(release => ledger.Record(release.ToRelease())).ToArray();
            Assert.All(releases, release => Assert.Null(ledger.Record(release.ToRelease())));

            var retracted = random.Next(releases.Length);
            ledger.Apply(releases.Length + 1, new ReleaseRetracted("twin", recorded[retracted].Number, "test"));
            var pinned = random.Next(releases.Length + 1);
            NaiveArchive.AssertSame(releases[..pinned], ledger.Everything.At(pinned));
            NaiveArchive.AssertSame(releases.Where((_, index) => index != retracted), ledger.Everything);

            Assert.NotNull(ledger.Record(releases[retracted].ToRelease()));
            NaiveArchive.AssertSame(releases, ledger.Everything);
        }
    }
}
