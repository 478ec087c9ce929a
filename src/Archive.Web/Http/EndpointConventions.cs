using System.Reflection;
using Archive.UseCases.Access;
using Microsoft.Extensions.DependencyInjection;

namespace Archive.Web.Http;

/// <summary>The scope that a token needs for an endpoint; null where none is ever asked for.</summary>
internal sealed record TokenScope(string? Name);

/// <summary>Marks an endpoint whose answer follows from the request and the ledger's position alone.</summary>
internal sealed record StableAnswer;

/// <summary>Marks an endpoint that the limit on a sender's rate does not count.</summary>
internal sealed record NoRateLimit;

/// <summary>
/// What a route can declare about itself, and how the middleware and the API's descriptions read it back.
/// </summary>
internal static class EndpointConventions
{
    /// <summary>Each endpoint takes the parameters in its handler's <c>[AsParameters]</c> record, in order.</summary>
    public static RouteGroupBuilder WithHandlerParameters(this RouteGroupBuilder group)
    {
        ((IEndpointConventionBuilder)group).Add(AddHandlerParameters);
        return group;
    }

    /// <summary>Adds parameters that its handler's record does not list.</summary>
    public static T WithParameters<T>(this T endpoint, params Parameter[] parameters)
        where T : IEndpointConventionBuilder => endpoint.WithMetadata([.. parameters]);

    /// <summary>A route that names no scope needs <see cref="ManageTokens.Read"/>.</summary>
    public static T RequireScope<T>(this T endpoint, string scope)
        where T : IEndpointConventionBuilder => endpoint.WithMetadata(new TokenScope(scope));

    public static T AllowWithoutToken<T>(this T endpoint)
        where T : IEndpointConventionBuilder => endpoint.WithMetadata(new TokenScope(Name: null));

    /// <summary>The answer at one position never changes, so it can be pinned with <c>at</c>, and is cached.</summary>
    public static RouteHandlerBuilder Stable(this RouteHandlerBuilder endpoint) =>
        endpoint.WithMetadata(new StableAnswer(), Parameter.At).AddEndpointFilterFactory(Cached);

    public static string Path(this RouteEndpoint endpoint) => endpoint.RoutePattern.RawText!;

    public static string Method(this Endpoint endpoint) =>
        endpoint.Metadata.GetRequiredMetadata<IHttpMethodMetadata>().HttpMethods[0];

    public static IReadOnlyList<Parameter> Parameters(this Endpoint endpoint) =>
        endpoint.Metadata.GetOrderedMetadata<Parameter>();

    public static string? Scope(this Endpoint endpoint) =>
        endpoint.Metadata.GetMetadata<TokenScope>() is { } scope ? scope.Name : ManageTokens.Read;

    public static bool Has<TMetadata>(this Endpoint endpoint)
        where TMetadata : class => endpoint.Metadata.GetMetadata<TMetadata>() is not null;

    private static EndpointFilterDelegate Cached(EndpointFilterFactoryContext endpoint, EndpointFilterDelegate next)
    {
        var cache = endpoint.ApplicationServices.GetRequiredService<ResponseCache>();
        return call => cache.KeepAsync(call, next);
    }

    private static void AddHandlerParameters(EndpointBuilder endpoint)
    {
        var handler = endpoint.Metadata.OfType<MethodInfo>().First();
        var records = handler.GetParameters().Where(parameter => parameter.IsDefined(typeof(AsParametersAttribute)));
        var properties = records.SelectMany(record => record.ParameterType.GetProperties());
        foreach (var member in properties.OrderBy(property => property.MetadataToken))
        {
            var query = member.GetCustomAttribute<QueryAttribute>()!;
            var blank = (QueryValue)Activator.CreateInstance(member.PropertyType)!;
            endpoint.Metadata.Add(new Parameter(query.Name, query.Help, blank.Type) { IsRequired = query.IsRequired });
        }
    }
}
