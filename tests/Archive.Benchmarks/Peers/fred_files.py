"""FRED-MD's files as pandas reads them."""
import re
from pathlib import Path

import pandas as pd


def files(folder):
    """Each vintage's month and path, oldest first."""
    labelled = ((re.search(r"(\d{4})[-m](\d\d)", path.name), path) for path in Path(folder).rglob("*.csv"))
    return sorted((pd.Period("-".join(label.groups()), "M"), path) for label, path in labelled)


def read(path):
    """The transformation codes, and the values by month."""
    table = pd.read_csv(path, skipinitialspace=True, index_col=0)
    codes, table = table.iloc[0], table.iloc[1:]
    table = table[table.index.notna()]
    return codes, table.set_axis(pd.period_range("1959-01", periods=len(table), freq="M"))
