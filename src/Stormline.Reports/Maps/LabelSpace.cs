using OxyPlot;

namespace Stormline.Reports.Maps;

/// <summary>Knows where a map has ink, and finds each label the clearest place beside its point.</summary>
internal sealed class LabelSpace(double width, double height)
{
    private const double Cell = 4;
    private const double LetterWidth = 7;
    private const double LetterHeight = 10;
    private const int MarkInk = 5;

    private readonly Dictionary<(int Column, int Row), int> ink = [];
    private readonly List<OxyRect> labels = [];

    public void AddLine(Course course)
    {
        var steps = 1 + (int)(2 * (course.To - course.From).Length / Cell);
        for (var step = 0; step <= steps; step++)
        {
            var point = course.At((double)step / steps);
            ink.TryAdd(((int)(point.X / Cell), (int)(point.Y / Cell)), 1);
        }
    }

    public void AddMark(ScreenPoint centre, double radius)
    {
        foreach (var cell in Cells(new OxyRect(centre.X - radius, centre.Y - radius, 2 * radius, 2 * radius)))
        {
            ink[cell] = MarkInk;
        }
    }

    /// <returns>From the point to the start of the label's baseline. Null when other labels leave no room.</returns>
    public ScreenVector? Take(ScreenPoint point, string label, double gap)
    {
        var length = label.Length * LetterWidth;
        var (right, left, middle, above, below) = (gap, -gap - length, -length / 2, -gap, gap + LetterHeight);
        ScreenVector[] offsets =
        [
            new(middle, above - 2),
            new(right, above),
            new(left, above),
            new(middle, below + 2),
            new(right, below),
            new(left, below),
            new(right + 2, LetterHeight / 2),
            new(left - 2, LetterHeight / 2),
        ];
        OxyRect BoxAt(ScreenVector offset) =>
            new(point.X + offset.X, point.Y + offset.Y - LetterHeight, length, LetterHeight);

        var free = offsets.Where(offset => IsFree(BoxAt(offset))).ToList();
        if (free.Count == 0)
        {
            return null;
        }

        var clearest = free.MinBy(offset => Cells(BoxAt(offset)).Sum(cell => ink.GetValueOrDefault(cell)));
        labels.Add(BoxAt(clearest).Inflate(4, 2));
        return clearest;
    }

    private static IEnumerable<(int Column, int Row)> Cells(OxyRect box) =>
        from column in Between(box.Left, box.Right)
        from row in Between(box.Top, box.Bottom)
        select (column, row);

    private static IEnumerable<int> Between(double low, double high) =>
        Enumerable.Range((int)(low / Cell), (int)(high / Cell) - (int)(low / Cell) + 1);

    private bool IsFree(OxyRect box) =>
        box.Left > 0
        && box.Top > 0
        && box.Right < width
        && box.Bottom < height
        && !labels.Exists(other => other.Intersect(box).Width > 0);
}
