using System.Globalization;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var all = typeof(IBenchmark)
    .Assembly.GetTypes()
    .Where(type => type.IsClass && !type.IsAbstract && typeof(IBenchmark).IsAssignableFrom(type))
    .Select(type => (IBenchmark)Activator.CreateInstance(type))
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal);

foreach (var benchmark in all.Where(benchmark => args.Length == 0 || args.Contains(benchmark.Name)))
{
    Console.WriteLine(
        $"\n## {benchmark.Name}\n\n| Measure | Archive | Peer | Peer's figure | Peer / Archive |\n|---|---|---|---|---|"
    );
    await benchmark.RunAsync();
}
