using System.Net.Sockets;
using Archive.Core;
using Archive.UseCases.Sessions;
using Archive.Web.Routing;
using Archive.Web.Safety;
using Archive.Workers.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Archive.Web;

/// <summary>The HTTP server over one open archive, from its start until it is disposed. Disposing lets the requests under way finish.</summary>
internal sealed class WebServer : IAsyncDisposable
{
    private readonly WebApplication _application;

    private WebServer(WebApplication application) => _application = application;

    /// <summary>Where it listens, with any port 0 replaced by the one chosen.</summary>
    public IReadOnlyList<string> Addresses => [.. _application.Urls];

    /// <exception cref="RefusalException">It cannot listen there.</exception>
    public static async Task<WebServer> StartAsync(Session session, ServeOptions options)
    {
        var allowance = new RequestLimits(options);
        var edition = Digest
            .Of([
                .. typeof(WebServer).Module.ModuleVersionId.ToByteArray(),
                .. Convert.FromHexString(await session.Ledger.Jobs.IdentityAsync()),
            ])
            .ToString()[..12];

        // The empty builder reads no settings file or variable, so nothing but the options can widen where it listens.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
                (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, allowance.MaxBytes)
            );
        builder.AddLogs(LogLevel.Warning);
        builder
            .Logging.AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddFilter("Microsoft.AspNetCore.Hosting", LogLevel.None);
        builder
            .Services.AddSingleton<IHostLifetime, WorkerHost.CallersLifetime>()
            .AddSingleton(_ => new Guard(session, options))
            .AddSingleton(_ => new ResponseCache(edition, options.IsOpenToRead));
        var application = builder.Build();
        foreach (var address in options.Addresses)
            application.Urls.Add(address.ToString());
        application.Run(
            ActivatorUtilities
                .CreateInstance<Dispatcher>(application.Services, session, allowance, application.Logger)
                .HandleAsync
        );
        try
        {
            await application.StartAsync();
            return new(application);
        }
        catch (Exception failure) when (failure is IOException or SocketException or InvalidOperationException)
        {
            await application.DisposeAsync();
            throw new RefusalException(
                "serve.listen",
                $"The server cannot listen on {options.Urls}: {failure.GetBaseException().Message.TrimEnd('.')}.",
                "Choose another address or port.",
                "--urls"
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _application.StopAsync();
        await _application.DisposeAsync();
    }
}
