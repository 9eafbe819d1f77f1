using Stormline.Reports.Pages;

namespace Stormline.Reports.Maps;

/// <summary>How a kind of line is drawn.</summary>
internal sealed record Stroke(string Colour, double Width = 2, bool Dashed = false)
{
    public static Stroke Plain { get; } = new(Palette.Grey, 1.2);

    public static Stroke Open { get; } = new(Palette.Grey, 1.5, Dashed: true);

    public Html Around(Html paths) =>
        Html.Of(
            $"<g fill=\"none\" stroke=\"{Colour}\" stroke-width=\"{Width}\" "
                + $"stroke-dasharray=\"{(Dashed ? "3 5" : "none")}\">{paths}</g>"
        );
}

/// <summary>Shapes differ as well as colours, so that a map can be read in grey.</summary>
internal enum Shape
{
    Circle,
    Square,
    Diamond,
    Triangle,
    Cross,
}

/// <summary>How a kind of equipment is drawn.</summary>
/// <param name="Size">About its radius.</param>
internal sealed record Symbol(Shape Shape, string Colour, double Size = 5, bool Hollow = false)
{
    public Html Draw(double scale = 1)
    {
        var outline = Shape switch
        {
            Shape.Square => "M-.85-.85H.85V.85H-.85Z",
            Shape.Diamond => "M0-1.2L1.2 0 0 1.2-1.2 0Z",
            Shape.Triangle => "M0-1.2L1.15.85H-1.15Z",
            Shape.Cross => "M0-.45L.65-1.1 1.1-.65.45 0 1.1.65.65 1.1 0 .45-.65 1.1-1.1.65-.45 0-1.1-.65-.65-1.1Z",
            _ => "M-1 0A1 1 0 0 0 1 0A1 1 0 0 0-1 0Z",
        };
        var (fill, edge, width) = Hollow ? ("#fff", Colour, 1.6) : (Colour, "#fff", 0.8);
        return Html.Of(
            $"<path d=\"{outline}\" transform=\"scale({Size * scale:0.#})\" fill=\"{fill}\" stroke=\"{edge}\" "
                + $"stroke-width=\"{width}\" vector-effect=\"non-scaling-stroke\"/>"
        );
    }
}
