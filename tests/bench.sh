#!/usr/bin/env bash
# Runs every benchmark beside its peers, or those named, and prints the tables of docs/performance.md. Run it on an idle machine.
set -euo pipefail
cd "$(dirname "$0")/.."
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 MASSTRANSIT_USAGE_TELEMETRY=false
deploy/apt-install.sh rabbitmq-server wrk python3-pandas python3-sklearn python3-statsmodels libopenblas0-pthread r-cran-glmnet r-cran-ranger r-cran-data.table
for name in Archive.Benchmarks.Numerics Archive.Benchmarks; do
  dotnet build "tests/$name" -c Release -v quiet -p:RunAnalyzers=false >&2
done
./archive --version >/dev/null
export ARCHIVE_TEST_PROGRAM=$PWD/artifacts/app/Archive.Cli.dll
for name in Archive.Benchmarks.Numerics Archive.Benchmarks; do
  dotnet "artifacts/bin/$name/release/$name.dll" "$@"
done
