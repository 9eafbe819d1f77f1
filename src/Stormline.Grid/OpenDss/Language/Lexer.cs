namespace Stormline.Grid.OpenDss;

/// <summary>A value on a line, with the name before its equals sign if it has one.</summary>
/// <param name="IsQuoted">It stood in quotes or brackets, which <paramref name="Text"/> leaves out.</param>
internal readonly record struct Token(string? Name, string Text, bool IsQuoted)
{
    /// <summary>Nothing at all stood between its quotes, or before its comma.</summary>
    public bool IsEmpty { get; init; }
}

/// <summary>Splits a line of the OpenDSS language into tokens.</summary>
internal sealed class Lexer
{
    private const string Openers = "\"'([{";
    private const string Closers = "\"')]}";
    private readonly string line;
    private readonly Statement statement;
    private int position;

    private Lexer(string line, Statement statement) => (this.line, this.statement) = (line, statement);

    private bool AtEnd => position >= line.Length || line[position] == '!' || line.AsSpan(position).StartsWith("//");

    public static List<Token> Split(string line, Statement statement)
    {
        var lexer = new Lexer(line, statement);
        var tokens = new List<Token>();
        for (lexer.SkipSeparator(); !lexer.AtEnd; lexer.SkipSeparator())
        {
            tokens.Add(lexer.ReadToken());
        }

        // A spreadsheet pads its rows with commas.
        return tokens[..(tokens.FindLastIndex(token => token is not { Name: null, IsEmpty: true }) + 1)];
    }

    private Token ReadToken()
    {
        var first = ReadValue();
        if (!SkipEqualsSign())
        {
            return first;
        }

        // In "daily= kw=5", the value was left out.
        var start = position;
        var value = ReadValue();
        if (value.Text.Length > 0 && char.IsWhiteSpace(line[start - 1]) && SkipEqualsSign())
        {
            position = start;
            return new Token(first.Text, "", false);
        }

        return value with
        {
            Name = first.Text,
        };
    }

    private Token ReadValue()
    {
        var start = position;
        if (!AtEnd && Openers.IndexOf(line[start]) is >= 0 and var quote)
        {
            var end = line.IndexOf(Closers[quote], start + 1);
            if (end < 0)
            {
                statement.Warn($"The {line[start]} is not closed, so its value runs to the end of the line.");
                end = line.Length;
            }

            position = end + 1;
            return new Token(null, line[(start + 1)..end].Trim(), true) { IsEmpty = end == start + 1 };
        }

        while (!AtEnd && !char.IsWhiteSpace(line[position]) && line[position] is not (',' or '='))
        {
            position++;
        }

        WarnOfDecimalComma(start);
        return new Token(null, line[start..position], false) { IsEmpty = line.AsSpan(start) is [',', ..] };
    }

    private void WarnOfDecimalComma(int start)
    {
        if (
            line.AsSpan(position) is [',', >= '0' and <= '9', ..]
            && line.AsSpan(0, start).TrimEnd().EndsWith('=')
            && position > start
            && !line.AsSpan(start..position).ContainsAnyExceptInRange('0', '9')
        )
        {
            statement.Warn($"The comma after {line[start..position]} starts the next property. Decimals need a point.");
        }
    }

    private bool SkipEqualsSign()
    {
        SkipSpaces();
        if (AtEnd || line[position] != '=')
        {
            return false;
        }

        position++;
        SkipSpaces();
        return true;
    }

    private void SkipSpaces()
    {
        while (position < line.Length && char.IsWhiteSpace(line[position]))
        {
            position++;
        }
    }

    private void SkipSeparator()
    {
        SkipSpaces();
        position += position < line.Length && line[position] == ',' ? 1 : 0;
        SkipSpaces();
    }
}
