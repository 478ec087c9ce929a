#!/usr/bin/env bash
# Installs those of the named Debian packages that are missing: as root, or with sudo where that needs no password.
# Otherwise it prints the command to run and fails.
set -euo pipefail
if ! command -v apt-get >/dev/null; then
  echo "This is not a Debian system. Install its own packages for: $*" >&2
  exit 1
fi
missing=()
for package in "$@"; do
  [ "$(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
done
[ ${#missing[@]} -gt 0 ] || exit 0

as_root=(env DEBIAN_FRONTEND=noninteractive)
if [ "$(id -u)" != 0 ]; then
  if ! sudo -n true 2>/dev/null; then
    echo "Run: sudo apt-get install ${missing[*]}" >&2
    exit 1
  fi
  as_root=(sudo -n "${as_root[@]}")
fi
echo "Installing ${missing[*]}." >&2
log=$(mktemp)
trap 'rm -f "$log"' EXIT
if ! { "${as_root[@]}" apt-get update && "${as_root[@]}" apt-get install -y --no-install-recommends "${missing[@]}"; } >"$log" 2>&1 </dev/null; then
  tail -n 20 "$log" >&2
  exit 1
fi
