# From the checkout's root: docker build -f deploy/Dockerfile -t archive .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ENV DOTNET_CLI_TELEMETRY_OPTOUT=1
WORKDIR /source
COPY . .
RUN dotnet publish src/Archive.Cli -c Release -o /app -p:Precompiled=true -p:RunAnalyzers=false

# The image holds no PostgreSQL: set ARCHIVE_DATABASE.
FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN ln -s /app/Archive.Cli /usr/local/bin/archive
USER $APP_UID
ENV ARCHIVE_LOG=json ARCHIVE_HOME=/home/app/archive
ENTRYPOINT ["archive"]
CMD ["worker"]
