using System.Formats.Asn1;
using System.Globalization;
using System.Numerics;
using Archive.Core;
using Archive.UseCases.Audit;
using Archive.UseCases.Sessions;

namespace Archive.EndToEnd.Tests.Audit;

public class ProofTests
{
    [Fact]
    public async Task An_auditor_checks_what_the_commands_print_with_no_archive_of_their_own()
    {
        var story = await Story.GetAsync();
        await using var auditor = TestArchive.Embedded();
        var id = Checks.EntriesOf(story.Export)[7].Event.RecordId;
        var key = await story.Archive.RunAsync("key");
        var receipt = await story.Archive.RunAsync("receipt", id[..6], "--checkpoint", story.Early);
        auditor.Write("key.pem", key.Output);
        auditor.Write("receipt.txt", receipt.Output);
        await story.Archive.RunAsync("checkpoint", "--since", story.Early, "--out", auditor.PathOf("growth.txt"));
        await story.Archive.RunAsync("export", auditor.PathOf("lab.archive"), "--experiment", "lab");

        string[] verify = ["verify", "--key", "key.pem"];
        var record = await auditor.RunAsync([
            .. verify,
            "receipt.txt",
            "--checkpoint",
            story.Early,
            "--table",
            "record",
        ]);
        Assert.Equal([id], record.Columns("id"));

        var replayed = await auditor.RunAsync([.. verify, "lab.archive", "--checkpoint", "growth.txt", "--replay"]);
        Assert.Contains("4 identical", replayed.Errors);

        auditor.Write("growth.txt", File.ReadAllText(auditor.PathOf("growth.txt")).Replace("entries 18", "entries 19"));
        var changedGrowth = await auditor.FailAsync(1, "verify", "growth.txt");
        Assert.Equal(["failed"], changedGrowth.Columns("verdict"));

        var audit = await auditor.FailAsync(1, "audit", "--checkpoint", "growth.txt");
        Assert.Contains("growth.txt: ", audit.Errors);
        Assert.False(Directory.Exists(auditor.Settings.Home));
    }

    [Theory]
    [InlineData("checkpoint"), InlineData("receipt"), InlineData("growth"), InlineData("export")]
    public async Task Any_changed_added_or_lost_byte_is_caught(string kind)
    {
        var story = await Story.GetAsync();
        using var scratch = new Scratch();
        var path = await MakeAsync(story, kind, scratch);
        var bytes = File.ReadAllBytes(path);

        var intact = await Checks.VerifyAsync(path);
        Assert.Equal($"ok,{kind}", intact.Says("verdict", "kind"));

        foreach (var changed in DamagedCopies(bytes, isExport: kind == "export"))
        {
            using (var file = File.OpenWrite(path))
            {
                file.Write(changed);
                file.SetLength(changed.Length);
            }

            var verdict = await Checks.VerifyAsync(path);
            Assert.False(verdict.Passed, $"It passed with byte {bytes.AsSpan().CommonPrefixLength(changed)} changed.");
        }
    }

    [Fact]
    public async Task A_damaged_export_names_its_entry()
    {
        var story = await Story.GetAsync();
        using var scratch = new Scratch();
        var entries = Checks.SealedEntriesOf(story.Export);

        Assert.NotEmpty(entries);
        foreach (var entry in entries)
        {
            var bytes = File.ReadAllBytes(story.Export);
            bytes[bytes.AsSpan().IndexOf(entry.Bytes) + entry.Bytes.Length - 3] ^= 1;
            File.WriteAllBytes(scratch.PathOf("damaged"), bytes);
            var verdict = await Checks.VerifyAsync(scratch.PathOf("damaged"));
            Assert.Equal($"{entry.Entry.Position}", verdict.Says("first_bad_entry"));
        }
    }

    [Fact]
    public async Task A_signature_has_one_form()
    {
        var story = await Story.GetAsync();
        var checkpoint = (Checkpoint)Proof.Parse(File.ReadAllText(story.Early));

        // Where (r, s) is a valid ECDSA signature, so is (r, n - s), with n the order of the curve P-256.
        var order = BigInteger.Parse(
            "0ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551",
            NumberStyles.HexNumber
        );
        var pair = new AsnReader(checkpoint.Signature, AsnEncodingRules.DER).ReadSequence();
        var twin = new AsnWriter(AsnEncodingRules.DER);
        using (twin.PushSequence())
        {
            twin.WriteInteger(pair.ReadInteger());
            twin.WriteInteger(order - pair.ReadInteger());
        }

        Assert.Throws<InvalidDataException>(() => Proof.Parse((checkpoint with { Signature = twin.Encode() }).Text));
    }

    [Fact]
    public async Task A_pinned_key_turns_down_any_other()
    {
        var story = await Story.GetAsync();
        using var scratch = new Scratch();
        var checkpoint = (Checkpoint)Proof.Parse(File.ReadAllText(story.Early));
        var forged = Checks.Forge(scratch.PathOf("forged"), Checks.EntriesOf(story.Export));
        var key = checkpoint.Key.Fingerprint.ToString();

        var unpinned = await Checks.VerifyAsync(forged);
        Assert.True(unpinned.Passed);

        var genuine = await Checks.VerifyAsync(story.Export, key: key);
        Assert.True(genuine.Passed);

        var pinned = await Checks.VerifyAsync(forged, key: key);
        Assert.Contains("is signed with the key", pinned.Says("problem"));
        Assert.Throws<UnsoundFileException>(() => Evidence.Read([forged], key));

        var unrelated = await Checks.VerifyAsync(story.Early, held: story.Export);
        Assert.Contains("says nothing of", unrelated.Says("problem"));
    }

    [Fact]
    public async Task A_record_newer_than_a_checkpoint_gets_no_receipt_against_it()
    {
        var story = await Story.GetAsync();
        var id = Checks.EntriesOf(story.Export)[12].Event.RecordId;
        var early = Evidence.Read([story.Early], null).Checkpoints[0];

        var code = await Checks.RefusalCodeAsync(() => CreateProof.ReceiptAsync(story.Session, id, early));

        Assert.Equal("receipt.too_new", code);
    }

    [Fact]
    public async Task The_key_is_made_once_in_a_private_file_and_a_bad_one_is_refused()
    {
        using var scratch = new Scratch();
        var settings = new ArchiveSettings(scratch.PathOf("home"));
        var keys = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => Task.Run(() => CreateProof.PublicKey(settings, new()).Pem))
        );

        Assert.Single(keys.Distinct());
        Assert.Equal([settings.KeyFile], Directory.GetFiles(settings.Home));
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(settings.KeyFile));

        foreach (var text in new[] { "", keys[0] })
        {
            var withBadKey = settings with { KeyFile = scratch.Write("bad.pem", text) };
            var refused = Assert.Throws<RefusalException>(() => CreateProof.PublicKey(withBadKey, new()));
            Assert.Equal("key.invalid", refused.Refusal.Code);
        }
    }

    /// <summary>Writes a file of that kind about the story, and returns its path.</summary>
    internal static async Task<string> MakeAsync(Story story, string kind, Scratch scratch)
    {
        switch (kind)
        {
            case "checkpoint":
                var checkpoint = await CreateProof.CheckpointAsync(story.Session);
                return scratch.Write(kind, checkpoint.Text);
            case "receipt":
                var id = Checks.EntriesOf(story.Export)[12].Event.RecordId;
                var receipt = await CreateProof.ReceiptAsync(story.Session, id);
                return scratch.Write(kind, receipt.Text);
            case "growth":
                var early = Evidence.Read([story.Early], null).Checkpoints[0];
                var growth = await CreateProof.GrowthAsync(story.Session, early);
                return scratch.Write(kind, growth.Text);
            default:
                return await Story.ExportAsync(story.Session, scratch.PathOf(kind), "lab");
        }
    }

    /// <summary>The file with one bit flipped, cut short, or made longer.</summary>
    private static IEnumerable<byte[]> DamagedCopies(byte[] bytes, bool isExport)
    {
        var random = new Random(1);
        for (var at = 0; at < bytes.Length; at++)
        {
            // An export is long, and mostly entries under one hash each, so between its two ends every seventh byte
            // will do.
            var isNearAnEnd = at < 100 || at > bytes.Length - 500;
            if (isExport && !isNearAnEnd && at % 7 != 0)
                continue;

            byte[] flipped = [.. bytes];
            flipped[at] ^= (byte)(1 << random.Next(8));
            yield return flipped;
        }

        for (var cut = 0; cut < 50; cut++)
            yield return bytes[..random.Next(bytes.Length)];

        yield return [];
        yield return bytes[..^1];
        yield return [.. bytes, (byte)'\n'];
        yield return [.. bytes, 0];
        yield return [.. bytes, .. bytes];
    }
}
