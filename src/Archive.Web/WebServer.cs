using System.Net.Sockets;
using Archive.Core;
using Archive.UseCases.Operations;
using Archive.UseCases.Sessions;
using Archive.Web.Api;
using Archive.Web.Fred;
using Archive.Web.Http;
using Archive.Web.Pages;
using Archive.Web.Safety;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Archive.Web;

/// <summary>The HTTP server over one open archive. Disposing it lets the requests under way finish.</summary>
internal sealed class WebServer : IAsyncDisposable
{
    private readonly WebApplication _application;

    private WebServer(WebApplication application) => _application = application;

    /// <summary>Where it listens, with any port 0 replaced by the one chosen.</summary>
    public IReadOnlyList<string> Addresses => [.. _application.Urls];

    public EndpointDirectory Endpoints => _application.Services.GetRequiredService<EndpointDirectory>();

    /// <exception cref="RefusalException">It cannot listen there.</exception>
    public static async Task<WebServer> StartAsync(Session session, ServeOptions options)
    {
        var application = Build(session, options, await EditionAsync(session));
        application.UseMiddleware<ErrorMiddleware>(application.Logger);
        application.UseRouting();
        application.UseMiddleware<AdmissionMiddleware>();
        application.Use(application.Services.GetRequiredService<ResponseCache>().AnswerAsync);
        MapRoutes(application.MapGroup("").WithHandlerParameters());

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

    private static WebApplication Build(Session session, ServeOptions options, string edition)
    {
        // The empty builder reads no settings file or variable, so nothing but the options can widen where it listens.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        var limits = new RequestLimits(options);
        builder.WebHost.UseKestrelCore();
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = limits.MaxBytes;
        });

        ConfigureHost.LeaveSignalsToCaller(builder);
        ConfigureHost.AddLogs(builder, LogLevel.Warning);
        builder.Logging.AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);
        builder.Logging.AddFilter("Microsoft.AspNetCore.Hosting", LogLevel.None);

        var services = builder.Services;
        services.AddSingleton(session);
        services.AddSingleton(limits);
        services.AddSingleton(_ => new Guard(session, options));
        services.AddSingleton(_ => new ResponseCache(edition, options.IsOpenToRead));
        services.AddSingleton<EndpointDirectory>();
        services.AddRoutingCore();
        services.AddOpenApi(OpenApiDescription.DocumentName, OpenApiDescription.Configure);

        var application = builder.Build();
        foreach (var address in options.Addresses)
            application.Urls.Add(address.ToString());

        return application;
    }

    private static void MapRoutes(RouteGroupBuilder site)
    {
        site.MapGet("/health", () => new Reply(Reply.Json, """{"status":"ok"}"""u8.ToArray()))
            .AllowWithoutToken()
            .WithMetadata(new NoRateLimit());
        site.MapApi();
        site.MapFred();
        site.MapPages();
    }

    /// <summary>A short name for this build together with this archive.</summary>
    private static async Task<string> EditionAsync(Session session)
    {
        var build = typeof(WebServer).Module.ModuleVersionId.ToByteArray();
        var archive = Convert.FromHexString(await IdentifyArchive.RunAsync(session));
        return Digest.Of([.. build, .. archive]).ToString()[..12];
    }
}
