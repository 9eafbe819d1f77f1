using System.Globalization;
using System.Text;
using Stormline.Inputs;
using Stormline.Optimization.Progress;

namespace Stormline.Studies.Tests.Design;

public class SubstationSupplyTests
{
    // A grid of streets, fed along its first row and down its columns, with a tie across every other block.
    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    public void LoopsCutOffFromTheSubstationCannotSupplyThemselves(int side)
    {
        var dss = new StringBuilder(
            "New Circuit.c basekv=12.47 bus1=sub\nNew Line.head bus1=sub bus2=b0_0 length=300 units=ft\n"
        );
        foreach (var (row, column) in Enumerable.Range(0, side * side).Select(place => Math.DivRem(place, side)))
        {
            dss.Append(CultureInfo.InvariantCulture, $"New Load.d{row}_{column} bus1=b{row}_{column} kv=12.47 kw=10\n")
                .Append(
                    row == 0
                        ? ""
                        : $"New Line.v{row}_{column} bus1=b{row - 1}_{column} bus2=b{row}_{column} switch=yes\n"
                )
                .Append(
                    column == 0
                        ? ""
                        : $"New Line.h{row}_{column} bus1=b{row}_{column - 1} bus2=b{row}_{column} "
                            + $"switch=yes enabled={row == 0}\n"
                );
        }

        // The corner where the grid is fed keeps its supply, and both ways out of it are down.
        var result = DesignRuns.Run(
            new UploadedFiles([
                InputFile.FromText(
                    "study.json",
                    """
                    { "kind": "design", "feeder": "f.dss", "scenarios": { "file": "d.csv" }, "stormsPerYear": 1,
                      "generator": { "maxCount": 0 } }
                    """
                ),
                InputFile.FromText("f.dss", dss.ToString()),
                InputFile.FromText(
                    "d.csv",
                    "scenario,line,failed_h,storm_end_h,repair_h,poles_down\n1,v1_0,0,2,2,0\n1,h0_1,0,2,2,0"
                ),
            ])
        );

        Assert.Equal(4 * 14 * 10 * ((side * side) - 1), result.Objective!.Value, 1e-6);
        Assert.Equal(
            result.Objective.Value,
            result.Iterations.First(point => point.Bound is not null).Bound!.Value,
            1e-3
        );
        Assert.Equal(StopReason.Gap, result.StopReason);
    }
}
