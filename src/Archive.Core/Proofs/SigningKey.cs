using System.Security.Cryptography;

namespace Archive.Core;

/// <summary>The private key that signs an archive's checkpoints and exports.</summary>
internal sealed class SigningKey(ECDsa key) : IDisposable
{
    public PublicKey Public { get; } = new(key.ExportSubjectPublicKeyInfo());

    public static SigningKey Create() => new(ECDsa.Create(ECCurve.NamedCurves.nistP256));

    /// <summary>Null unless the text holds an unencrypted private key on the curve P-256.</summary>
    public static SigningKey? FromPem(string pem)
    {
        var key = ECDsa.Create();
        try
        {
            key.ImportFromPem(pem);
            // Throws where the text held only the public half.
            key.ExportParameters(includePrivateParameters: true);
            return new(key);
        }
        catch (Exception failure) when (failure is ArgumentException or CryptographicException or InvalidDataException)
        {
            key.Dispose();
            return null;
        }
    }

    public string ToPem() => key.ExportPkcs8PrivateKeyPem() + "\n";

    /// <summary>Signs the message with that SHA-256.</summary>
    public byte[] Sign(Digest message)
    {
        // Signing is random, and one try in two has the canonical form.
        for (var tries = 0; tries < 200; tries++)
        {
            var signature = key.SignHash(message.ToBytes(), DSASignatureFormat.Rfc3279DerSequence);
            if (PublicKey.IsCanonical(signature))
                return signature;
        }

        throw new CryptographicException("The platform gives no signature with a low s.");
    }

    public void Dispose() => key.Dispose();
}
