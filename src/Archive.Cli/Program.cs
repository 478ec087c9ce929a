using Archive.Cli;

StartUp.Hasten(args);
return await CommandLine.RunAsync(args);
