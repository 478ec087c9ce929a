using Archive.Cli;

StartUp.EnableStartupProfile(args);
return await CommandLine.RunAsync(args);
