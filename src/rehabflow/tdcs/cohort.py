"""Which dose is favourable: by the published rule, and by a test in which each person counts once."""

import pandas as pd

from rehabflow.stats.people import across_people

KEYS = ["protocol", "task", "condition"]


def _tested(table: pd.DataFrame, column: str, keys: list[str]) -> pd.DataFrame:
    return across_people(table.assign(effect=table[column], protocol=table.protocol.astype(object).fillna("all")), keys)


def dose_tests(gains: pd.DataFrame, alpha: float) -> pd.DataFrame:
    table = _tested(gains, "gain", KEYS)
    verdicts = gains.assign(protocol=gains.protocol.astype(object).fillna("all")).groupby(KEYS).versus_sham
    counts = {keys: own.value_counts() for keys, own in verdicts}
    for name in ("better", "worse"):
        table[f"n_{name}"] = [counts[keys].get(name, 0) for keys in table[KEYS].itertuples(index=False, name=None)]
    favourable = ((table.q < alpha) & (table.estimate > 0)).astype(object).where(table.q.notna())
    return table.assign(favourable=favourable, favourable_thesis=(table.n_better > table.n / 2) & (table.n_worse == 0))


def ers_group_tests(ers: pd.DataFrame) -> pd.DataFrame:
    """Of the active doses, which are the rows that have a p against sham."""
    return _tested(ers.dropna(subset="p"), "ers", [*KEYS, "channel", "band"])
