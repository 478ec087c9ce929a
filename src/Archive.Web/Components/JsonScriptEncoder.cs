using System.Text.Encodings.Web;

namespace Archive.Web.Components;

/// <summary>
/// How the renderer escapes the text of a script element, which here is always JSON. The default escapes quotes too,
/// which would break it. In JSON a '&lt;' can stand only within a string, and without one no text can end the element.
/// </summary>
internal sealed class JsonScriptEncoder : JavaScriptEncoder
{
    public override int MaxOutputCharactersPerInputCharacter => Default.MaxOutputCharactersPerInputCharacter;

    public override bool WillEncode(int unicodeScalar) => unicodeScalar == '<';

    public override unsafe int FindFirstCharacterToEncode(char* text, int textLength) =>
        new ReadOnlySpan<char>(text, textLength).IndexOf('<');

    public override unsafe bool TryEncodeUnicodeScalar(
        int unicodeScalar,
        char* buffer,
        int bufferLength,
        out int numberOfCharactersWritten
    ) => Default.TryEncodeUnicodeScalar(unicodeScalar, buffer, bufferLength, out numberOfCharactersWritten);
}
