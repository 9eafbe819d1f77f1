using Stormline.Cli;
using Stormline.Pipeline.Kinds;

return await CommandLine.RunAsync(args, StudyKinds.BuiltIn);

/// <summary>Declared here, because ASP.NET Core would otherwise make it public.</summary>
internal sealed partial class Program;
