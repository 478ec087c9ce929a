using System.Formats.Asn1;
using System.Globalization;
using System.Numerics;
using System.Security.Cryptography;

namespace Archive.Core;

/// <summary>The public half of an archive's key: ECDSA on the curve P-256, with SHA-256.</summary>
internal sealed class PublicKey
{
    private const int Length = 91;

    private static readonly byte[] Prefix = Convert.FromHexString(
        "3059301306072a8648ce3d020106082a8648ce3d03010703420004"
    );
    private static readonly BigInteger Order = BigInteger.Parse(
        "0ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551",
        NumberStyles.HexNumber,
        CultureInfo.InvariantCulture
    );

    /// <exception cref="InvalidDataException">It is not a key on that curve.</exception>
    public PublicKey(byte[] bytes)
    {
        if (bytes.Length != Length || !bytes.AsSpan().StartsWith(Prefix))
            throw new InvalidDataException("The key is not an ECDSA P-256 key.");

        Bytes = bytes;
    }

    /// <summary>Its SubjectPublicKeyInfo in DER, with the point uncompressed.</summary>
    public byte[] Bytes { get; }

    public Digest Fingerprint => Digest.Of(Bytes);

    public string Pem => PemEncoding.WriteString("PUBLIC KEY", Bytes) + "\n";

    /// <summary>
    /// Anyone can turn a signature (r, s) into the equally valid (r, order - s). Only the lower counts, so that a
    /// signed file has one form.
    /// </summary>
    public static bool IsCanonical(byte[] signature)
    {
        try
        {
            var reader = new AsnReader(signature, AsnEncodingRules.DER);
            var pair = reader.ReadSequence();
            var r = pair.ReadInteger();
            var s = pair.ReadInteger();
            return !reader.HasData && !pair.HasData && r > 0 && s > 0 && s <= Order / 2;
        }
        catch (AsnContentException)
        {
            return false;
        }
    }

    /// <summary>True when this key signed the message with that SHA-256.</summary>
    public bool Signed(Digest message, byte[] signature)
    {
        try
        {
            using var key = ECDsa.Create();
            key.ImportSubjectPublicKeyInfo(Bytes, out _);
            return IsCanonical(signature)
                && key.VerifyHash(message.ToBytes(), signature, DSASignatureFormat.Rfc3279DerSequence);
        }
        catch (CryptographicException)
        {
            // The point is not on the curve.
            return false;
        }
    }
}
