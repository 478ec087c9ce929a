using System.Text;
using System.Text.Encodings.Web;
using System.Text.Unicode;
using Archive.Web.Components;
using Archive.Web.Http;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;

namespace Archive.Web.Pages;

/// <summary>Turns a page's component into HTML. Its model is cascaded to it and to all of its parts.</summary>
internal static class PageRenderer
{
    private static readonly ServiceProvider Encoders = new ServiceCollection()
        .AddSingleton(HtmlEncoder.Create(UnicodeRanges.All))
        .AddSingleton<JavaScriptEncoder>(new JsonScriptEncoder())
        .BuildServiceProvider();

    /// <param name="isTransient">True where the same request may soon get another page.</param>
    public static async Task<Reply> ReplyAsync<TPage>(
        this PageContext page,
        object? model = null,
        bool isTransient = false
    )
        where TPage : IComponent
    {
        var html = await RenderAsync<TPage>(page, model);
        return new("text/html; charset=utf-8", html) { Variant = page.Language.Code, IsTransient = isTransient };
    }

    public static async Task<Reply> ErrorAsync(HttpRequest request, ApiError error)
    {
        var reply = await PageContext.OfRefused(request).ReplyAsync<ErrorPage>(error);
        return reply with { Status = error.Status };
    }

    public static async Task<byte[]> RenderAsync<TPage>(PageContext page, object? model)
        where TPage : IComponent
    {
        var content = model is null ? Component<TPage>() : Cascade(model, Component<TPage>());
        var parameters = ParameterView.FromDictionary(
            new Dictionary<string, object?>
            {
                [nameof(CascadingValue<>.Value)] = page,
                [nameof(CascadingValue<>.ChildContent)] = content,
            }
        );

        await using var renderer = new HtmlRenderer(Encoders, NullLoggerFactory.Instance);
        var html = await renderer.Dispatcher.InvokeAsync(async () =>
        {
            var root = await renderer.RenderComponentAsync<CascadingValue<PageContext>>(parameters);
            return root.ToHtmlString();
        });
        return Encoding.UTF8.GetBytes(html);
    }

    private static RenderFragment Component<TComponent>()
        where TComponent : IComponent =>
        builder =>
        {
            builder.OpenComponent<TComponent>(0);
            builder.CloseComponent();
        };

    private static RenderFragment Cascade(object model, RenderFragment content) =>
        builder =>
        {
            builder.OpenComponent(0, typeof(CascadingValue<>).MakeGenericType(model.GetType()));
            builder.AddComponentParameter(1, nameof(CascadingValue<>.Value), model);
            builder.AddComponentParameter(2, nameof(CascadingValue<>.ChildContent), content);
            builder.CloseComponent();
        };
}
