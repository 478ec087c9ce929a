"""Reads each sample of ../shared/data with pandas and xlrd and writes samples.csv, which SampleTests holds the readers
to.

Usage: python3 samples.py PATH/TO/shared/data

Each file is read by code written for that file alone. Its numbers are reduced to a count and a fingerprint: the
sum, modulo 2^64, of each value's bits times an odd key made of its series' name, the first day of its period and
the day of its publication.
"""
import csv
import json
import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import xlrd

DATA = Path(sys.argv[1])
MONTHS = "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro".split()
ROWS = []


def read(path, **options):
    return pd.read_csv(DATA / path, float_precision="round_trip", **options)


def old_workbook(path):
    """The rows that start with a date."""
    sheet = xlrd.open_workbook(DATA / path).sheet_by_index(0)
    rows = [
        [
            xlrd.xldate_as_datetime(row[0].value, 0),
            *[cell.value if cell.ctype == xlrd.XL_CELL_NUMBER else np.nan for cell in row[1:]],
        ]
        for row in sheet.get_rows()
        if row[0].ctype == xlrd.XL_CELL_DATE
    ]
    return pd.DataFrame(rows, columns=sheet.row_values(0))


def load(path):
    return json.loads((DATA / path).read_text(encoding="utf-8"))


def ordinal(days):
    return (np.asarray(pd.to_datetime(days), dtype="datetime64[D]").astype(np.int64) + 719162).astype(np.uint64)


def record(path, layout, series, period, value, published=None, only=""):
    table = pd.DataFrame({"value": np.asarray(value, dtype=float), "period": np.asarray(period)})
    table["series"] = series if isinstance(series, str) else np.asarray(series)
    table["published"] = published if published is None or isinstance(published, str) else np.asarray(published)
    table = table.dropna(subset="value")
    names = table.series.map(
        {name: sum(i * ord(c) for i, c in enumerate(name, 1)) for name in table.series.unique()}
    ).to_numpy(np.uint64)
    key = (
        ordinal(table.period)
        + (names << np.uint64(40))
        + (0 if published is None else ordinal(table.published) << np.uint64(20))
    )
    total = ((table.value.to_numpy().view(np.uint64) ^ key) * (key + key + np.uint64(1))).sum(dtype=np.uint64)
    ROWS.append([path, layout, only, len(table), int(total)])


def start(days, unit):
    return pd.DatetimeIndex(pd.to_datetime(days)).to_period(unit).start_time


def end(days, unit):
    return pd.DatetimeIndex(pd.to_datetime(days)).to_period(unit).end_time.normalize()


def periods(labels):
    return labels.map(
        {label: pd.Period(label.replace(":Q", "Q").replace(":", "-")).start_time for label in labels.unique()}
    )


def commas(texts):
    return [float(text.replace(",", ".")) if re.search(r"\d", text) else np.nan for text in texts]


def month_named(labels):
    return [f"{label.split()[1]}-{MONTHS.index(label.split()[0]) + 1:02}-01" for label in labels]


def wide(path, layout, table, days, unit, published=None, quarterly=()):
    long = table.assign(period=start(days, unit)).melt("period", var_name="series")
    period = np.where(long.series.isin(quarterly), start(long.period, "Q"), long.period)
    record(path, layout, long.series, period, long.value, published)


def triangle(path, layout, series, table, days, vintages):
    cells = table.apply(pd.to_numeric, errors="coerce").to_numpy(float)
    record(
        path,
        layout,
        series,
        np.repeat(np.asarray(days), cells.shape[1]),
        cells.ravel(),
        np.tile(pd.to_datetime(vintages), len(cells)),
    )


def names_in(folder, pattern):
    return sorted(str(path.relative_to(DATA)) for path in (DATA / folder).glob(pattern))


def fred():
    for path in names_in("fred-md", "monthly/*") + names_in("fred-qd", "quarterly/*"):
        table = read(path)
        table = table[table.sasdate.str.contains("/", na=False)]
        year, month = re.search(r"(\d{4})[-m](\d+)", path).groups()
        days = pd.to_datetime(table.pop("sasdate"), format="%m/%d/%Y")
        wide(
            path, path[:7], table, days, "M" if "md" in path[:7] else "Q", str(end([f"{year}-{month}"], "M")[0].date())
        )
    for path in names_in("alfred", "*"):
        table = read(path, sep="\t", na_values=".", index_col=0)
        triangle(path, "alfred", table.columns[0][:-9], table, pd.to_datetime(table.index), table.columns.str[-8:])
    for path in names_in("fred-api", "observations*"):
        table = pd.DataFrame(load(path)["observations"])
        record(
            path,
            "fred-api",
            Path(path).stem,
            table.date,
            [np.nan if text == "." else float(text) for text in table.value],
            table.realtime_start,
        )
    for path in names_in("nyfed-nowcasting", "US/*"):
        table = old_workbook(path)
        wide(path, "wide", table, table.pop("Date"), "M", Path(path).stem, ["GDPC1", "ULCNFB", "A261RX1Q020SBEA"])


def philadelphia_vintage(label):
    year, unit, number = re.search(r"(\d\d)([QM])(\d+)$", label).groups()
    year = int(year) + (1900 if int(year) > 50 else 2000)
    return (
        pd.Timestamp(year, 3 * int(number) - 1, 15)
        if unit == "Q"
        else pd.Timestamp(year, int(number), 1) + pd.offsets.MonthEnd()
    )


def workbooks():
    for path in names_in("philadelphia-rtdsm", "*v?d.xlsx"):
        table = pd.read_excel(DATA / path)
        days = periods(table.pop("DATE"))
        triangle(
            path,
            "philadelphia",
            re.match("[A-Z]+", table.columns[0])[0],
            table,
            days,
            [philadelphia_vintage(label) for label in table],
        )
    table = pd.read_excel(DATA / (path := "philadelphia-rtdsm/GDPplus_Vintages.xlsx"))
    days = periods(table.pop("Date").str.replace(":0", "Q"))
    triangle(path, "philadelphia", "GDPPLUS", table, days, pd.to_datetime(table.columns.str[-6:], format="%m%d%y"))
    table = (
        pd.read_excel(DATA / (path := "philadelphia-rtdsm/routput_first_second_third.xlsx"), "DATA", header=4)
        .dropna(subset="Date")
        .iloc[:, :5]
    )
    wide(path, "wide", table, periods(table.pop("Date")), "Q")
    for path in names_in("philadelphia-spf", "*.xlsx"):
        table = pd.concat(
            [sheet.set_index(["YEAR", "QUARTER"]) for sheet in pd.read_excel(DATA / path, None).values()], axis=1
        )
        wide(path, "wide", table, [f"{year:.0f}-{3 * quarter:02.0f}" for year, quarter in table.index], "Q")
    path = names_in("ons-real-time-gdp", "*")[0]
    sheets = [
        sheet[sheet.index.notna()] for sheet in pd.read_excel(DATA / path, [2, 3, 4, 5], header=3, index_col=0).values()
    ]
    table = pd.concat(sheets, axis=1)
    mistyped = {"Sep-62 [1958 prices]": "Mar-62", "Mar-62 [1963 prices]": "Mar-69", "Feb-772": "Feb-78"}
    labels = [mistyped.get(label, label)[:6] for label in table]
    vintages = end([f"1 {label[:3]} {19 if label[4:] > '50' else 20}{label[4:]}" for label in labels], "M")
    triangle(
        path, "triangle", "ABMI", table, periods(pd.Series([label[3:] + label[:2] for label in table.index])), vintages
    )


def long_tables():
    for path in names_in(".", "*/*changes.csv.gz"):
        table = read(path)
        days = periods(table.period)
        if "us-weekly" in path:
            days = np.where(table.series.isin(["GDPC1", "ULCNFB", "A261RX1Q020SBEA"]), start(days, "Q"), days)
        record(path, "long", table.series, days, table.value, table.iloc[:, 2].str[:10])
    for path in names_in("brazil-levels-2025", "*"):
        table = read(path)
        record(path, "long", table.series_code, table.date, table.value)
    table = read(path := "reviser-gdp/gdp.csv.gz")
    record(path, "long", table.id, table.time, table.value, end(table.pub_date, "Q"))
    for path in names_in("boe-forecast-evaluation", "*"):
        table = read(path)
        record(
            path,
            "long",
            table.variable + ("." + table.source if "forecasts" in path else ""),
            start(table.date, "Q"),
            table.value,
            table.vintage_date,
        )
    table = read(path := "delphi-versions/archive_cases_dv_subset.csv.gz").melt(["geo_value", "time_value", "version"])
    record(path, "long", table.variable + "." + table.geo_value, table.time_value, table.value, table.version)
    table = read(path := "hubverse/target-data/covid-hospitalizations.csv.gz", dtype={"location": str})
    record(path, "long", table.target + "." + table.location, table.time_idx, table.value)


def wide_tables():
    for path in names_in("brazil-gdp-panel", "[bg]*") + names_in("brazil-realtime-2025-2026", "wide/*"):
        table, dated = read(path), re.search(r"\d{4}-\d\d-\d\d", Path(path).name)
        days = periods(table.pop("data" if "data" in table else table.columns[0]))
        unit = {"da": "D", "qu": "Q", "gd": "Q"}.get(Path(path).name[:2], "M")
        table = table.groupby(start(days, unit)).first()
        wide(path, "wide", table, table.index, unit, dated and dated[0], ["PIB"])
    table = read(path := "brazil-inflation-panel/BRinf.csv", header=None, skiprows=1)
    names = next(csv.reader(open(DATA / path, encoding="utf-8")))
    table.columns = [
        name.strip() + (f" ({names[:i].count(name) + 1})" if name in names[:i] else "") for i, name in enumerate(names)
    ]
    wide(path, "wide", table, table.pop("date"), "M")
    for name in ["ptax_venda", "selic", "usd_brl"]:
        table = read(path := f"brazil-daily/{name}.csv")
        record(path, "wide", name, table.data, table.valor)
    table = read(path := "brazil-daily/cotacao-do-dolar.csv", decimal=",").sort_values("dataHoraCotacao")
    table = table.groupby(table.pop("dataHoraCotacao").str[:10]).last()
    wide(path, "wide", table, table.index, "D")
    table = read(path := "recession-dates/USREC.csv")
    record(path, "wide", "USREC", table.observation_date, table.USREC)
    table = read(path := "recession-dates/codace-quarterly.csv")
    quarters = pd.period_range(table.peak.min(), table.trough.max(), freq="Q")
    record(
        path,
        "recessions",
        "recession",
        quarters.start_time,
        [((table.peak < str(q)) & (str(q) <= table.trough)).any() for q in quarters],
    )
    days = read(path := "anbima-holidays/ANBIMA.txt", header=None)[0].unique()
    record(path, "holidays", "holiday", days, np.ones(len(days)))
    days = old_workbook(path := "anbima-holidays/feriados_nacionais.xls").Data.unique()
    record(path, "holidays", "holiday", days, np.ones(len(days)))


def brazilian_services():
    for name in ["bcb_json", "ipca", "sgs_pib_agropecuaria_004"]:
        table = pd.DataFrame(load(path := f"bcb-sgs/{name}.json"))
        record(path, "sgs", name, pd.to_datetime(table.data, dayfirst=True), table.valor.map(float))
    for code in ["11", "24363"]:
        table = read(path := f"bcb-sgs/bcdata.sgs.{code}.csv", sep=";", decimal=",")
        record(path, "sgs", code, pd.to_datetime(table.data, dayfirst=True), table.valor)
    table = read(path := "bcb-sgs/STP-20221119194100222.csv", sep=";", encoding="latin1")[:-1]
    record(path, "sgs", "24369", pd.to_datetime(table.Data, format="%m/%Y"), commas(table.iloc[:, 1]), "2022-11-19")
    table = pd.DataFrame(load(path := "ipeadata/ipea_json.json")["value"])
    record(path, "ipeadata", "ipea_json", table.VALDATA.str[:10], table.VALVALOR)
    table = pd.DataFrame(load(path := "ibge-sidra/ibge_json.json")[1:])
    record(path, "sidra", table.D3N + "." + table.D4N, month_named(table.D2N), commas(table.V))
    table = read(path := "ibge-sidra/tabela1737.tsv", sep="\t")
    record(path, "sidra", table["Variável"], month_named(table["Mês"]), commas(table.Valor))
    table = read(path := "ibge-sidra/table-1737-sidrar.csv.gz")
    record(path, "sidra", table["Variável"], month_named(table["Mês"]), table.Valor)
    table = read(path := "ibge-sidra/tabela1737.csv", sep=";", header=None).iloc[3:5, 1:]
    record(path, "sidra", "IPCA - Variação mensal", month_named(table.iloc[0]), commas(table.iloc[1]))


def focus():
    # ANBIMA's list is older than the holiday of 20 November, which falls on no Monday of these files.
    holidays = np.asarray(read("anbima-holidays/ANBIMA.txt", header=None)[0], dtype="datetime64[D]")

    def published(days):
        mondays = np.asarray(pd.to_datetime(days) + pd.offsets.Week(weekday=0), dtype="datetime64[D]")
        return np.busday_offset(mondays, 0, roll="forward", holidays=holidays)

    def by_reference(path, name, days, references, values):
        table = pd.DataFrame(
            {"day": pd.to_datetime(np.asarray(days)), "reference": np.asarray(references), "value": np.asarray(values)}
        ).dropna()
        table = (
            table.assign(published=published(table.day))
            .sort_values("day")
            .groupby(["published", "reference"], as_index=False)
            .last()
        )
        record(path, "focus", name, table.reference, table.value, table.published, name)

    for path in names_in("bcb-focus", "legacy-export/*"):
        table = read(path, sep=";", encoding="latin1", skiprows=1, dtype=str).iloc[:, :-1].melt("Data")
        days, values = pd.to_datetime(table.Data, dayfirst=True), commas(table.value)
        if "ipca12" in path:
            record(path, "focus", "IPCA.12m.median", days, values, published(days))
            continue
        months = pd.to_datetime(
            [f"{label[4:]}-{[name[:3] for name in MONTHS].index(label[:3]) + 1}" for label in table.variable]
        )
        by_reference(path, "IPCA.monthly.median", days, months, values)
        is_next = months == start(days, "M") + pd.offsets.MonthBegin()
        record(
            path,
            "focus",
            name := "IPCA.monthly.median.h1",
            days[is_next],
            np.asarray(values)[is_next],
            published(days[is_next]),
            name,
        )
    table = read(path := "bcb-focus/ipca-12-months-ahead.csv.gz").query("basis == 1")
    record(
        path, "focus", name := "IPCA.12m.smoothed.5d.median", table.date, table["median"], published(table.date), name
    )
    table = (
        read(path := "bcb-focus/focus_expectativas_anuais.csv.gz")
        .query("Indicador == 'PIB Total'")
        .drop_duplicates(["Data", "DataReferencia"])
    )
    by_reference(path, "PIB Total.annual.median", table.Data, table.DataReferencia.astype(str), table.Mediana)
    table = pd.DataFrame(load(path := "bcb-focus/monthly_six_003.json")["value"]).query("baseCalculo == 0")
    by_reference(
        path, "IPCA.monthly.mean", table.Data, pd.to_datetime(table.DataReferencia, format="%m/%Y"), table.Media
    )
    table = pd.DataFrame(load(path := "bcb-focus/annual_six_009.json")["value"]).query(
        "baseCalculo == 1 and IndicadorDetalhe == 'Saldo'"
    )
    by_reference(path, "Balança comercial.Saldo.annual.5d.median", table.Data, table.DataReferencia, table.Mediana)


for family in [brazilian_services, focus, wide_tables, long_tables, fred, workbooks]:
    family()
with open(Path(__file__).with_suffix(".csv"), "w", encoding="utf-8", newline="") as output:
    csv.writer(output, lineterminator="\n").writerows(
        [["path", "format", "series", "values", "fingerprint"], *sorted(ROWS)]
    )
