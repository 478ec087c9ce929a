#!/usr/bin/env bash
# Makes a stored-format fixture from simulated data: an export, a database dump and proofs, with forecasts from every model but `external`.
#   tests/make-fixture.sh NAME
# Name it after the release. A released fixture is never made again: add another beside it. Needs python3 and pg_dump.
# ARCHIVE_TEST_PROGRAM names an Archive.Cli.dll to use in place of ./archive.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
fixture=$root/tests/Archive.EndToEnd.Tests/Audit/Fixtures/${1:?Usage: tests/make-fixture.sh NAME}
if [ -e "$fixture" ]; then
  echo "$fixture exists. Choose another name, or remove it if it has not been released." >&2
  exit 2
fi
program=("$root/archive")
[ -z "${ARCHIVE_TEST_PROGRAM:-}" ] || program=(dotnet "$(realpath "$ARCHIVE_TEST_PROGRAM")")
archive() { "${program[@]}" "$@"; }

work=$(mktemp -d)
chmod 755 "$work"
cd "$work"
unset ARCHIVE_DATABASE ARCHIVE_BROKER ARCHIVE_KEY
export ARCHIVE_HOME=$work/home
trap 'archive stop; rm -rf "$work"' EXIT
mkdir out

# One cycle drives a monthly y, a quarterly gdp, six monthly indicators and four indexes in levels. Each month's vintage revises the newest values.
python3 - <<'END'
import calendar, datetime, math, os, random

random.seed(1)
cycle = [math.sin(t / 5) + random.gauss(0, 0.4) for t in range(121)]
noisy = lambda loading, lag: [0.2 + loading * cycle[max(0, t - lag)] + random.gauss(0, 0.4) for t in range(121)]
month = lambda t: f"{2011 + t // 12}-{t % 12 + 1:02}"
rates = {"y": noisy(0.8, 1), **{f"x{k + 1}": noisy(1.2 - 0.3 * k, k % 2) for k in range(6)}}
growth = noisy(1, 0)
os.mkdir("vintages")
for now in range(102, 120):
    with open(f"vintages/{month(now)}-{calendar.monthrange(2011 + now // 12, now % 12 + 1)[1]}.csv", "w") as file:
        print("series,period,value", file=file)
        for k, (name, values) in enumerate(rates.items()):
            end = now - k % 3
            for t in range(end):
                print(f"{name},{month(t)},{'NA' if (name, t) == ('x6', 30) else round(values[t] + 0.1 * (t == end - 1), 3)}", file=file)
        for q in range((now - 1) // 3):
            print(f"gdp,{2011 + q // 4}-Q{q % 4 + 1},{round(sum(growth[3 * q:3 * q + 3]), 3)}", file=file)
with open("levels.csv", "w") as file:
    print("date,a,b,c,d", file=file)
    paths = [noisy(1, lag) for lag in (3, 3, 4, 0)]
    for t in range(118):
        print(month(t), *(round(100 + sum(path[:t + 1]), 2) for path in paths), sep=",", file=file)
with open("daily.csv", "w") as file:
    print("series,period,published,value", file=file)
    for day in (datetime.date(2020, 11, 23) + datetime.timedelta(d) for d in range(5)):
        print(f"rate,{day},{day}T17:00:00Z,{round(5 + random.gauss(0, 0.1), 3)}", file=file)
END
printf 'series,period,value\ny,2020-09,99\n' >mistake.csv
printf 'model,origin,target,period,value\nsurvey,2020-11-30,y,2020-11,0.25\n' >survey.csv

experiment() { printf 'name = "%s"\ndataset = "simulated"\ntarget = "%s"\npredictors = ["x*"]\norigins = %s\n' "$@"; }
model() { printf '\n[[model]]\nkind = "%s"\n' "$1"; shift; printf '%s\n' "$@"; }
analysis() { printf '\n[[analysis]]\nkind = "%s"\nseries = %s\n' "$1" "$2"; shift 2; printf '%s\n' "$@"; }

# Every kind at its defaults. Those that are built on others' past forecasts need many origins, and get an experiment of cheap models.
mapfile -t kinds < <(archive models --output csv | tail -n +2 | cut -d, -f1 | grep -v -x -e external -e quantiles -e combine)
for target in monthly:y quarterly:gdp; do
  {
    experiment "${target%:*}" "${target#*:}" "[2020-11-30]"
    echo 'horizons = [0, 1]'
    for kind in "${kinds[@]}"; do model "$kind"; done
  } >"${target%:*}.toml"
done
{
  experiment pooled y '{ every = "release" }'
  model rw
  model ar
  model quantiles 'model = "ar"' 'levels = [0.1, 0.9]'
  for method in mean median regression constrained inverse-mse mcs; do model combine "name = \"$method\"" "method = \"$method\""; done
} >pooled.toml
{
  experiment designs y "[2020-11-30]"
  model di 'name = "same-day"' 'design = "same-day"'
  model di 'name = "prepared"' 'window = 60' 'prepare = [{ kind = "seasonal", always = true }, { kind = "stationary" }, { kind = "outliers" }]'
} >designs.toml
{
  printf 'name = "analyses"\ndataset = "levels"\norigins = [2020-11-30]\n'
  for kind in turning-points unit-root seasonal; do analysis $kind '["a"]'; done
  for kind in reference-cycle concordance coincident leading cointegration select gdfm; do analysis $kind '["a", "b", "c"]'; done
  analysis common-trends '["a", "b"]' 'rank = 1'
  analysis disaggregate '["simulated/gdp", "simulated/x1"]'
  analysis dfm '["simulated/x*"]'
  analysis splice '["a", "b"]'
  analysis backcast '["simulated/x3", "simulated/x1"]'
  analysis interpolate '["simulated/y"]'
} >analyses.toml

archive import vintages --dataset simulated
archive import levels.csv --dataset levels --published 2020-11-15 --zone America/Sao_Paulo --keep-source
archive import daily.csv --dataset daily
archive import mistake.csv --dataset simulated --published 2020-11-10 --partial
archive retract "$(archive vintages simulated/y --output csv | awk -F, '$1 == "2020-11-10" { print $3 }')" --reason "a typing error"
archive checkpoint --out early.txt
for name in monthly quarterly designs analyses; do archive run $name.toml; done
archive watch pooled.toml
archive submit survey.csv --experiment monthly

archive key --out out/key.pem
archive receipt "$(archive forecasts monthly --output csv | awk -F, 'NR == 2 { print $1 }')" --out out/receipt.txt
archive checkpoint --since early.txt --out out/growth.txt
archive export out/ledger.archive
archive verify out/ledger.archive --key out/key.pem --replay

# Plain statements with no psql commands, so that any client can load them.
dump=/usr/lib/postgresql/$(cat home/postgres/data/PG_VERSION)/bin/pg_dump
[ -x "$dump" ] || dump=pg_dump
"$dump" --host "$(sed -n 5p home/postgres/data/postmaster.pid)" --username archive --dbname postgres --schema archive --no-owner --no-privileges --rows-per-insert 100 |
  grep -v -e '^[\]' -e '^SET transaction_timeout' | gzip -9 -n >out/database.sql.gz

mkdir -p "$(dirname "$fixture")"
cp -r out "$fixture"
du -b "$fixture"/*
