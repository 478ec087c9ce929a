#!/usr/bin/env bash
# Builds Archive from a git repository and installs the 'archive' command. Run it again to upgrade.
#   install.sh [GIT_URL [FOLDER]]
# GIT_URL defaults to the checkout that holds this script, and FOLDER to ~/.local/bin (/usr/local/bin for root).
# PRECOMPILE=false builds faster, and gives commands that start slower.
set -euo pipefail
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1
source=${1:-$(cd "$(dirname "$0")/.." && pwd)}
if [ "$(id -u)" = 0 ]; then default=/usr/local/bin; else default=$HOME/.local/bin; fi
folder=${2:-$default}

for program in git dotnet; do
  command -v $program >/dev/null || { echo "error: install git and the .NET 10 SDK first; $program is missing." >&2; exit 3; }
done
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
quietly() { "$@" >"$work/log" 2>&1 </dev/null || { cat "$work/log" >&2; return 1; }; }

quietly git clone --depth 1 -- "$source" "$work/source"
echo "Building Archive; this takes a few minutes." >&2
cd "$work/source"
quietly dotnet pack src/Archive.Cli -c Release -o "$work/packages" -v quiet -p:RunAnalyzers=false -p:Precompiled="${PRECOMPILE:-true}" -p:CreateRidSpecificToolPackages=false
cd "$OLDPWD"

# Only the package just built is a source, so nothing of the same name can come from elsewhere.
echo '<configuration><packageSources><clear/><add key="built" value="packages"/></packageSources></configuration>' >"$work/nuget.config"
[ ! -e "$folder/archive" ] || quietly dotnet tool uninstall Archive.Cli --tool-path "$folder"
quietly dotnet tool install Archive.Cli --tool-path "$folder" --configfile "$work/nuget.config"

echo "Installed $folder/archive. Begin with: archive demo" >&2
case :$PATH: in *":$folder:"*) ;; *) echo "Add $folder to your PATH first." >&2 ;; esac
