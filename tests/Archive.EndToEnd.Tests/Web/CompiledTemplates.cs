using System.Reflection;
using System.Reflection.Emit;
using Archive.Core;

namespace Archive.EndToEnd.Tests.Web;

/// <summary>
/// Finds the templates of sentences in compiled code, since the source does not show whether C# makes a
/// <see cref="Sentence"/> of an interpolated string or a plain string.
/// </summary>
internal static class CompiledTemplates
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly
        | BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Static
        | BindingFlags.Instance;

    private static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes)
        .GetFields()
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToDictionary(code => code.Value);

    /// <summary>The template of each interpolated sentence, and each constant, which is its own template.</summary>
    public static HashSet<string> In(params string[] assemblies)
    {
        var types = assemblies.SelectMany(name => Assembly.Load(name).GetTypes());
        var methods = types.SelectMany(type => type.GetMembers(Declared)).OfType<MethodBase>();
        return [.. methods.SelectMany(TemplatesIn)];
    }

    /// <summary>Makes the method's calls on <see cref="Sentence"/> again, with empty arguments.</summary>
    private static IEnumerable<string> TemplatesIn(MethodBase method)
    {
        var constants = new List<string>();
        var sentences = new List<Sentence>();
        foreach (var operand in TextsAndCalls(method))
        {
            if (operand is string text)
                constants.Add(text);

            if (operand is not MethodBase called || called.DeclaringType != typeof(Sentence))
                continue;

            if (called.IsConstructor)
                sentences.Add(new(0, 0));
            else if (called.Name == nameof(Sentence.AppendLiteral))
                sentences[^1].AppendLiteral(constants[^1]);
            else if (called.Name == nameof(Sentence.AppendFormatted))
                sentences[^1].AppendFormatted(null);
        }

        return constants.Concat(sentences.Select(sentence => sentence.Template));
    }

    private static IEnumerable<object?> TextsAndCalls(MethodBase method)
    {
        var body = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        var typeArguments = method.DeclaringType!.GetGenericArguments();
        var methodArguments = method.IsGenericMethod ? method.GetGenericArguments() : null;
        var offset = 0;
        while (offset < body.Length)
        {
            var isTwoBytes = body[offset] == OpCodes.Prefix1.Value;
            var code = Codes[isTwoBytes ? (short)((body[offset] << 8) | body[offset + 1]) : body[offset]];
            offset += code.Size;

            if (code.OperandType == OperandType.InlineString)
                yield return method.Module.ResolveString(BitConverter.ToInt32(body, offset));
            else if (code.OperandType == OperandType.InlineMethod)
                yield return method.Module.ResolveMethod(
                    BitConverter.ToInt32(body, offset),
                    typeArguments,
                    methodArguments
                );

            offset += OperandSize(code, body, offset);
        }
    }

    private static int OperandSize(OpCode code, byte[] body, int offset) =>
        code.OperandType switch
        {
            OperandType.InlineNone => 0,
            OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
            OperandType.InlineVar => 2,
            OperandType.InlineI8 or OperandType.InlineR => 8,
            OperandType.InlineSwitch => 4 + 4 * BitConverter.ToInt32(body, offset),
            _ => 4,
        };
}
