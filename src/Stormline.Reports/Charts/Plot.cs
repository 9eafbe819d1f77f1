using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using Stormline.Reports.Pages;

namespace Stormline.Reports.Charts;

/// <summary>The look that all charts share, and their way from OxyPlot into a page.</summary>
internal static class Plot
{
    public const double FullWidth = 960;
    public const double HalfWidth = 472;
    public const double Height = 290;

    public static PlotModel NewModel(Scale x, Scale y) =>
        new()
        {
            Axes = { NewAxis(x, AxisPosition.Bottom), NewAxis(y, AxisPosition.Left) },
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            TextColor = OxyColor.Parse(Palette.Ink),
            PlotAreaBorderColor = OxyColor.Parse(Palette.Grey),
            PlotAreaBorderThickness = new OxyThickness(0, 0, 0, 1),
            Padding = new OxyThickness(8, 4, 24, 8),
        };

    /// <summary>A user's text, without what XML cannot hold or OxyPlot would set as a subscript.</summary>
    public static string Printable(string text)
    {
        static bool IsUnfit(Rune rune) =>
            Rune.IsControl(rune) || (rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value));

        return string.Concat(text.EnumerateRunes().Select(rune => IsUnfit(rune) ? " " : rune.ToString()))
            .Replace("{", "\u200b{", StringComparison.Ordinal);
    }

    /// <param name="half">For a chart that stands beside another.</param>
    public static Html ToSvg(PlotModel model, string title, bool half, double height = Height)
    {
        var width = half ? HalfWidth : FullWidth;
        var exported = SvgExporter.ExportToString(model, width, height, isDocument: false, new TextMeasurer());
        var svg = XElement.Parse(exported);

        // OxyPlot numbers each chart's clip paths from 1, and in one page they would clip each other's charts.
        var suffix = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(exported)), 0, 4);
        foreach (
            var attribute in svg.Descendants()
                .Attributes()
                .Where(attribute => attribute.Name.LocalName is "id" or "clip-path")
        )
        {
            attribute.Value = attribute.Value.Replace("clipPath", $"clip{suffix}-", StringComparison.Ordinal);
        }

        foreach (var element in svg.Descendants())
        {
            element.Name = element.Name.LocalName;
        }

        var content = svg.Elements().Select(element => Html.Trusted(element.ToString(SaveOptions.DisableFormatting)));
        return Blocks.Drawing(title, width, height, Html.Of($"{content}"));
    }

    private static Axis NewAxis(Scale scale, AxisPosition position)
    {
        var upright = position == AxisPosition.Left;
        Axis axis = scale.Logarithmic ? new LogarithmicAxis() : new LinearAxis();
        axis.Position = position;
        axis.Title = Printable(scale.Title);
        axis.LabelFormatter = scale.Format ?? Words.Short;
        axis.Minimum = scale.Minimum ?? double.NaN;
        axis.Maximum = scale.Maximum ?? double.NaN;
        axis.MajorStep = axis.MinorStep = scale.Step ?? double.NaN;
        axis.MinimumMajorStep = scale.WholeNumbers ? 1 : 0;
        axis.MinimumPadding = axis.MaximumPadding = upright ? 0.06 : 0.02;
        axis.MaximumDataMargin = upright ? 8 : 0;
        axis.IntervalLength = upright ? 30 : 60;
        axis.AxisTitleDistance = upright ? 12 : 8;
        axis.MinorTickSize = 0;
        axis.TicklineColor = upright ? OxyColors.Transparent : OxyColor.Parse(Palette.Grey);
        axis.MajorGridlineStyle = upright ? LineStyle.Solid : LineStyle.None;
        axis.MajorGridlineColor = OxyColor.FromAColor(110, OxyColor.Parse(Palette.Faint));
        return axis;
    }

    /// <summary>OxyPlot takes text for a quarter narrower than a browser draws it, and cuts labels off.</summary>
    private sealed class TextMeasurer() : PdfRenderContext(FullWidth, Height, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            var size = base.MeasureText(text, fontFamily, fontSize, fontWeight);
            return new OxySize(size.Width * 4 / 3, size.Height);
        }
    }
}
