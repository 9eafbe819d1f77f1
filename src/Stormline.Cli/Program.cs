using Stormline.Cli;
using Stormline.Pipeline.Kinds;

return await CommandLine.RunAsync(args, StudyKinds.BuiltIn);
