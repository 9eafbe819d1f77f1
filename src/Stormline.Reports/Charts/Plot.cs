using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using Stormline.Reports.Pages;

namespace Stormline.Reports.Charts;

/// <summary>What an axis measures.</summary>
/// <param name="Title">With its unit.</param>
/// <param name="Format">Writes a tick's label. <see cref="Words.Short"/> when left out.</param>
internal sealed record Scale(string Title, Func<double, string>? Format = null)
{
    public double? Minimum { get; init; }

    public double? Maximum { get; init; }

    /// <summary>For counts, such as steps, which have no ticks between them.</summary>
    public bool WholeNumbers { get; init; }

    public bool Logarithmic { get; init; }
}

/// <summary>The look that all charts share, and their way from OxyPlot into a page.</summary>
internal static class Plot
{
    private const double FullWidth = 960;
    private const double HalfWidth = 472;
    private const double Height = 300;

    public static PlotModel NewModel() => new()
    {
        Culture = CultureInfo.InvariantCulture,
        DefaultFont = "Helvetica, Arial, sans-serif",
        DefaultFontSize = 13,
        TextColor = OxyColor.Parse(Palette.Ink),
        PlotAreaBorderColor = OxyColor.Parse(Palette.Grey),
        PlotAreaBorderThickness = new OxyThickness(0, 0, 0, 1),
        Padding = new OxyThickness(8, 12, 24, 8),
    };

    public static Axis NewAxis(Scale scale, AxisPosition position)
    {
        Axis axis = scale.Logarithmic ? new LogarithmicAxis() : new LinearAxis();
        axis.Position = position;
        axis.Title = Printable(scale.Title);
        axis.LabelFormatter = scale.Format ?? Words.Short;
        axis.Minimum = scale.Minimum ?? double.NaN;
        axis.Maximum = scale.Maximum ?? double.NaN;
        axis.MinimumMajorStep = scale.WholeNumbers ? 1 : 0;
        axis.MinimumPadding = axis.MaximumPadding = position == AxisPosition.Left ? 0.06 : 0.02;
        axis.IntervalLength = position == AxisPosition.Left ? 40 : 70;
        axis.AxisTitleDistance = position == AxisPosition.Left ? 20 : 8;
        axis.MinorTickSize = 0;
        axis.TicklineColor = position == AxisPosition.Left ? OxyColors.Transparent : OxyColor.Parse(Palette.Grey);
        axis.MajorGridlineStyle = position == AxisPosition.Left ? LineStyle.Solid : LineStyle.None;
        axis.MajorGridlineColor = OxyColor.FromAColor(110, OxyColor.Parse(Palette.Faint));
        return axis;
    }

    /// <summary>A user's text without the characters that XML cannot hold.</summary>
    public static string Printable(string text) => string.Concat(
        text.EnumerateRunes().Select(rune =>
            Rune.IsControl(rune) || (rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value)) ? " " : rune.ToString()));

    /// <param name="half">For a chart that stands beside another.</param>
    public static Html ToSvg(PlotModel model, string title, bool half)
    {
        var width = half ? HalfWidth : FullWidth;
        var exported = SvgExporter.ExportToString(model, width, Height, isDocument: false);
        var svg = XElement.Parse(exported);

        // OxyPlot numbers each chart's clip paths from 1, and in one page they would clip each other's charts.
        var suffix = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(exported)), 0, 4);
        foreach (var attribute in svg.Descendants().Attributes().Where(attribute =>
            attribute.Name.LocalName is "id" or "clip-path"))
        {
            attribute.Value = attribute.Value.Replace("clipPath", $"clip{suffix}-", StringComparison.Ordinal);
        }

        foreach (var element in svg.Descendants())
        {
            element.Name = element.Name.LocalName;
        }

        var content = svg.Elements().Select(element => Html.Trusted(element.ToString(SaveOptions.DisableFormatting)));
        return Html.Of($"<svg class=\"drawing\" viewBox=\"0 0 {width} {Height}\" role=\"img\" "
            + $"aria-label=\"{title}\">{content}</svg>");
    }
}
