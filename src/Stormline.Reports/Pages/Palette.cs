namespace Stormline.Reports.Pages;

/// <summary>Okabe and Ito's colours, which colour-blind readers can tell apart.</summary>
internal static class Palette
{
    public const string Blue = "#0072b2";
    public const string Orange = "#e69f00";
    public const string Green = "#009e73";
    public const string Red = "#d55e00";
    public const string Purple = "#cc79a7";
    public const string Sky = "#56b4e9";
    public const string PaleSky = "#bbe1f6";
    public const string Ink = "#1f2933";
    public const string Grey = "#7b8794";
    public const string Faint = "#c3cad2";

    private static readonly string[] InTurn = [Blue, Orange, Green, Purple, Sky, Red, Ink];

    public static string At(int index) => InTurn[index % InTurn.Length];
}
