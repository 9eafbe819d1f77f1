namespace Stormline.Studies.Preparedness;

/// <summary>A plan, by the places of its units and regions.</summary>
/// <param name="Present">By unit. A fixed one always is.</param>
/// <param name="DeliveredLitres">By unit.</param>
/// <param name="Crews">By region.</param>
internal sealed record Staging(bool[] Present, double[] DeliveredLitres, int[] Crews);
