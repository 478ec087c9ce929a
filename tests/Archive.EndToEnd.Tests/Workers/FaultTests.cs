namespace Archive.EndToEnd.Tests.Workers;

public class FaultTests(ITestOutputHelper output)
{
    /// <summary>
    /// Each kind of fault once. FAULTS=200 makes it the long set, and FAULT_SEED chooses another sequence.
    /// </summary>
    [Fact]
    public async Task After_each_fault_every_release_and_forecast_is_there_once_with_the_bits_of_a_calm_run()
    {
        var random = new Random(int.Parse(Environment.GetEnvironmentVariable("FAULT_SEED") ?? "1"));
        var kinds = Enum.GetValues<Fault>();
        var count = int.Parse(Environment.GetEnvironmentVariable("FAULTS") ?? $"{kinds.Length}");
        // A broker takes ten times as long to come back as anything else, so it crashes a third as often.
        Fault[] weighted = [.. kinds.SelectMany(kind => Enumerable.Repeat(kind, kind == Fault.CrashBroker ? 1 : 3))];
        Fault[] faults = [.. kinds, .. random.GetItems(weighted, Math.Max(0, count - kinds.Length))];
        random.Shuffle(faults);

        await using var storm = await Storm.StartAsync(random);
        foreach (var fault in faults)
        {
            output.WriteLine($"{DateTime.UtcNow:HH:mm:ss} {fault}");
            await storm.SufferAsync(fault);
        }

        var tally = faults.Order().CountBy(fault => fault).Select(kind => $"{kind.Value} {kind.Key}");
        output.WriteLine($"Survived {faults.Length}: {string.Join(", ", tally)}.");
    }

    [Fact]
    public async Task An_import_that_fills_the_disk_stores_nothing_and_succeeds_once_there_is_room()
    {
        await using var archive = TestArchive.Embedded();
        var disk = Directory.CreateDirectory(archive.PathOf("disk")).FullName;
        var mounted = await Child.RunAsync("mount", ["-t", "tmpfs", "-o", "size=1m,mode=700", "tmpfs", disk]);
        Assert.SkipUnless(mounted.Exit == 0, "Needs the right to mount a small disk.");

        try
        {
            await archive.RunAsync(SmallEconomy.Import(archive, 0));
            await Child.OutputOfAsync("chown", [$"--reference={archive.PathOf("home/postgres")}", disk]);
            await archive.SqlAsync($"create tablespace small location '{disk}'");
            await archive.SqlAsync("alter table archive.statements set tablespace small");
            Assert.Throws<IOException>(() => File.WriteAllBytes(Path.Combine(disk, "ballast"), new byte[1 << 20]));

            var days = Enumerable.Range(0, 5000).Select(day => $"{new DateOnly(2000, 1, 1).AddDays(day):O},{day}");
            var daily = archive.Write("daily.csv", "date,rate\n" + string.Join('\n', days));
            var failed = await archive.FailAsync(3, "import", daily);
            Assert.Contains("Free some space", failed.Errors);
            Assert.Equal(1, await archive.PositionAsync());

            File.Delete(Path.Combine(disk, "ballast"));
            await archive.RunAsync("import", daily);
            await archive.RunAsync("audit");
        }
        finally
        {
            await archive.RunAsync("stop");
            await Child.RunAsync("umount", [disk]);
        }
    }
}
