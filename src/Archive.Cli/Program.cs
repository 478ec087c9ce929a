using Archive.Cli;

return await CommandLine.RunAsync(args);
