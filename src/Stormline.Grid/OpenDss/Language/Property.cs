using System.Globalization;
using System.Numerics;
using Stormline.Inputs;

namespace Stormline.Grid.OpenDss;

/// <summary>A value given to a property. Reading it as the wrong type is an error with its file and line.</summary>
/// <param name="Name">In full and in lower case, however the file abbreviates it.</param>
internal sealed record Property(string Name, string Text, Statement Statement)
{
    public const int MostConductors = 24;

    // Models write 1e99 for an open circuit. Anything larger would overflow when squared.
    private const double Largest = 1e100;

    private static readonly char[] Separators = [' ', ',', '\t', '\u00A0', '"', '\'', '|'];

    public bool IsNone => Text.Length == 0 || Text.Equals("none", StringComparison.OrdinalIgnoreCase);

    public InputException Fault(string problem) => Statement.Fault($"{Name}={Excerpt.Of(Text)} {problem}.");

    /// <param name="room">What there are values for, as in "2 windings".</param>
    public void WarnOfSurplus(int count, string room) =>
        Statement.Warn($"{Name} has {count} values for {room}. The rest are not used.");

    public double Number()
    {
        var value = double.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var plain)
            ? plain
            : Postfix.Evaluate(Words());
        return value is > -Largest and < Largest ? value.Value : throw Fault("is not a number");
    }

    public double Positive() => Number() is > 1 / Largest and var value ? value : throw Fault("must be above zero");

    public double NotNegative() => Number() is >= 0 and var value ? value : throw Fault("must not be negative");

    public int Integer(int min, int max) =>
        Number() is var value && value >= min && value <= max && double.IsInteger(value)
            ? (int)value
            : throw Fault($"must be a whole number from {min} to {max}");

    public int Count() => Integer(1, MostConductors);

    public double PowerFactor() =>
        Number() is >= -1 and <= 1 and var value ? value : throw Fault("must be between -1 and 1");

    public bool Flag() =>
        Text.ToLowerInvariant() switch
        {
            ['y' or 't', ..] => true,
            ['n' or 'f', ..] => false,
            _ => throw Fault("must be yes or no"),
        };

    /// <summary>The first of the choices that the text spells or abbreviates.</summary>
    public string Choice(params string[] choices) =>
        Array.Find(choices, choice => Text.Length > 0 && choice.StartsWith(Text, StringComparison.OrdinalIgnoreCase))
        ?? Array.Find(choices, choice => Text.StartsWith(choice, StringComparison.OrdinalIgnoreCase))
        ?? throw Fault($"must be one of: {string.Join(", ", choices)}");

    /// <summary>As in OpenDSS, the first letters decide, so <c>Yg</c> and <c>WyeGrounded</c> are a wye.</summary>
    public bool IsDelta() =>
        Text.ToLowerInvariant() switch
        {
            ['w' or 'y', ..] or ['l', 'n', ..] => false,
            ['d', ..] or ['l', 'l', ..] => true,
            _ => throw Fault("must be wye or delta"),
        };

    /// <summary>Metres in the unit, or null for <c>none</c>.</summary>
    public double? MetresPerUnit() =>
        Text.ToLowerInvariant() switch
        {
            "none" or "" => null,
            "mi" or "mile" or "miles" => 5280 * Units.MetresPerFoot,
            "kft" or "kf" => Units.MetresPerKilofoot,
            "km" => 1000,
            "m" or "me" or "meter" or "meters" or "metre" or "metres" => 1,
            "ft" or "feet" or "foot" => Units.MetresPerFoot,
            "in" or "inch" or "inches" => Units.MetresPerFoot / 12,
            "cm" => 0.01,
            "mm" => 0.001,
            _ => throw Fault("must be one of: mi, kft, km, m, ft, in, cm, mm, none"),
        };

    public string[] Words() => Text.Split(Separators, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The items of an array, each as a value of its own.</summary>
    public Property[] Items() => Array.ConvertAll(Words(), word => this with { Text = word });

    /// <summary>The same for numbers, which may be calculations in brackets or stand in a file.</summary>
    public Property[] NumberItems()
    {
        static string Spell(double value) => value.ToString(CultureInfo.InvariantCulture);

        IEnumerable<string> items =
            ArrayFiles.IsReference(this) ? ArrayFiles.Read(this).Select(Spell)
            : Text.AsSpan().ContainsAny("([{")
                ? Lexer.Split(Text.Replace('|', ' '), Statement).Select(token => token.Text)
            : Words().Any(word => word is "*" or "/" or "+" or "-") ? [Text]
            : Words();
        return [.. items.Select(item => this with { Text = item })];
    }

    public double[] Numbers() =>
        ArrayFiles.IsReference(this) ? ArrayFiles.Read(this) : Array.ConvertAll(NumberItems(), item => item.Number());

    public Complex Impedance() =>
        Numbers() is [var r, var x] ? new Complex(r, x) : throw Fault("must be two numbers, as in [R, X]");

    /// <summary>
    /// A symmetric matrix, given in full or as its lower triangle, with or without bars between rows.
    /// </summary>
    public double[,] Matrix(int size)
    {
        // A lone zero is a common way to switch off a line's charging.
        if (Words() is [_, ..] words && Array.TrueForAll(words, word => word.Trim('0', '.').Length == 0))
        {
            return new double[size, size];
        }

        double[][] rows = Text.Contains('|')
            ? [.. Text.Split('|').Select(row => (this with { Text = row }).Numbers()).Where(row => row.Length > 0)]
            : Rows(Numbers(), size);
        if (rows.Length < size || rows.Take(size).Index().Any(row => row.Item.Length <= row.Index))
        {
            throw Fault($"is not a {size} by {size} matrix. Give the number of phases before it");
        }

        if (rows.Length > size)
        {
            Statement.Warn($"{Name} has {rows.Length} rows for {size} phases. The rest are not used.");
        }

        var matrix = new double[size, size];
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                matrix[row, column] = matrix[column, row] = rows[row][column];
            }
        }

        return matrix;
    }

    private static double[][] Rows(double[] values, int size)
    {
        var triangle = Enumerable.Range(0, size).Select(row => values[(row * (row + 1) / 2)..][..(row + 1)]);
        return values.Length == size * size ? [.. values.Chunk(size)]
            : values.Length == size * (size + 1) / 2 ? [.. triangle]
            : [];
    }
}
