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
        var id = Checks.EntriesOf(story.Export)[7].Entry.Event.RecordId;
        auditor.Write("key.pem", (await story.Archive.RunAsync("key")).Output);
        auditor.Write(
            "receipt.txt",
            (await story.Archive.RunAsync("receipt", id[..6], "--checkpoint", story.Early)).Output
        );
        await story.Archive.RunAsync("checkpoint", "--since", story.Early, "--out", auditor.PathOf("growth.txt"));
        await story.Archive.RunAsync("export", auditor.PathOf("lab.archive"), "--experiment", "lab");

        Assert.Equal(
            [id],
            (
                await auditor.RunAsync(
                    "verify",
                    "receipt.txt",
                    "--key",
                    "key.pem",
                    "--checkpoint",
                    story.Early,
                    "--table",
                    "record"
                )
            ).Columns("id")
        );
        Assert.Contains(
            "4 identical",
            (
                await auditor.RunAsync(
                    "verify",
                    "lab.archive",
                    "--key",
                    "key.pem",
                    "--checkpoint",
                    "growth.txt",
                    "--replay"
                )
            ).Errors
        );
        auditor.Write("growth.txt", File.ReadAllText(auditor.PathOf("growth.txt")).Replace("entries 18", "entries 19"));
        Assert.Equal(["failed"], (await auditor.TryAsync("verify", "growth.txt")).Expect(1).Columns("verdict"));
        Assert.Contains(
            "growth.txt: ",
            (await auditor.TryAsync("audit", "--checkpoint", "growth.txt")).Expect(1).Errors
        );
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
        var random = new Random(1);
        Assert.Equal($"ok,{kind}", (await Checks.VerifyAsync(path)).Says("verdict", "kind"));

        // Every byte of a proof. An export is longer, and mostly entries under one hash each: its two ends, and every seventh byte between.
        var changes = Enumerable
            .Range(0, bytes.Length)
            .Where(at => kind != "export" || at % 7 == 0 || at < 100 || at > bytes.Length - 500)
            .Select(at => (byte[])[.. bytes[..at], (byte)(bytes[at] ^ (1 << random.Next(8))), .. bytes[(at + 1)..]]);
        var cuts = Enumerable.Range(0, 50).Select(_ => bytes[..random.Next(bytes.Length)]);
        foreach (
            var changed in changes
                .Concat(cuts)
                .Concat([
                    [],
                    bytes[..^1],
                    [.. bytes, 10],
                    [.. bytes, 0],
                    [.. bytes, .. bytes],
                ])
        )
        {
            using (var file = File.OpenWrite(path))
            {
                file.Write(changed);
                file.SetLength(changed.Length);
            }
            Assert.False(
                (await Checks.VerifyAsync(path)).Passed,
                $"It passed with byte {bytes.AsSpan().CommonPrefixLength(changed)} changed."
            );
        }
    }

    [Fact]
    public async Task A_damaged_export_names_its_entry()
    {
        var story = await Story.GetAsync();
        using var scratch = new Scratch();
        foreach (var entry in Checks.EntriesOf(story.Export))
        {
            var bytes = File.ReadAllBytes(story.Export);
            bytes[bytes.AsSpan().IndexOf(entry.Bytes) + entry.Bytes.Length - 3] ^= 1;
            File.WriteAllBytes(scratch.PathOf("damaged"), bytes);
            Assert.Equal(
                $"{entry.Entry.Position}",
                (await Checks.VerifyAsync(scratch.PathOf("damaged"))).Says("first_bad_entry")
            );
        }
    }

    [Fact]
    public async Task A_signature_has_one_form_and_a_pinned_key_turns_down_any_other()
    {
        var story = await Story.GetAsync();
        using var scratch = new Scratch();
        var checkpoint = (Checkpoint)Proof.Parse(File.ReadAllText(story.Early));
        var pair = new AsnReader(checkpoint.Signature, AsnEncodingRules.DER).ReadSequence();
        var twin = new AsnWriter(AsnEncodingRules.DER);
        using (twin.PushSequence())
        {
            twin.WriteInteger(pair.ReadInteger());
            twin.WriteInteger(
                BigInteger.Parse(
                    "0ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551",
                    NumberStyles.HexNumber
                ) - pair.ReadInteger()
            );
        }
        Assert.Throws<InvalidDataException>(() => Proof.Parse((checkpoint with { Signature = twin.Encode() }).Text));

        var forged = Checks.Forge(scratch.PathOf("forged"), Checks.EntriesOf(story.Export).Select(item => item.Entry));
        var key = checkpoint.Key.Fingerprint.ToString();
        Assert.True((await Checks.VerifyAsync(forged)).Passed);
        Assert.True((await Checks.VerifyAsync(story.Export, key: key)).Passed);
        Assert.Contains("is signed with the key", (await Checks.VerifyAsync(forged, key: key)).Says("problem"));
        Assert.Throws<UnsoundFileException>(() => Evidence.Read([forged], key));
        Assert.Contains("says nothing of", (await Checks.VerifyAsync(story.Early, held: story.Export)).Says("problem"));
    }

    [Fact]
    public async Task A_record_newer_than_a_checkpoint_gets_no_receipt_against_it()
    {
        var story = await Story.GetAsync();
        var id = Checks.EntriesOf(story.Export)[12].Entry.Event.RecordId;
        var early = Evidence.Read([story.Early], null).Checkpoints[0];
        Assert.Equal(
            "receipt.too_new",
            (await Assert.ThrowsAsync<RefusalException>(() => CreateProof.ReceiptAsync(story.Session, id, early)))
                .Refusal
                .Code
        );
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
            Assert.Equal(
                "key.invalid",
                Assert
                    .Throws<RefusalException>(() =>
                        CreateProof.PublicKey(settings with { KeyFile = scratch.Write("bad.pem", text) }, new())
                    )
                    .Refusal.Code
            );
    }

    internal static async Task<string> MakeAsync(Story story, string kind, Scratch scratch) =>
        kind switch
        {
            "checkpoint" => scratch.Write(kind, (await CreateProof.CheckpointAsync(story.Session)).Text),
            "receipt" => scratch.Write(
                kind,
                (
                    await CreateProof.ReceiptAsync(
                        story.Session,
                        Checks.EntriesOf(story.Export)[12].Entry.Event.RecordId
                    )
                ).Text
            ),
            "growth" => scratch.Write(
                kind,
                (await CreateProof.GrowthAsync(story.Session, Evidence.Read([story.Early], null).Checkpoints[0])).Text
            ),
            _ => await Story.ExportAsync(story.Session, scratch.PathOf(kind), "lab"),
        };
}
