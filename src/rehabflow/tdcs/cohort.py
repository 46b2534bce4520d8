"""Which dose is favourable: by the published rule, and by a test in which each person counts once."""

import pandas as pd

from rehabflow.stats.people import difference, tests_table
from rehabflow.tdcs.settings import Tdcs

KEYS = ["protocol", "task", "condition"]


def _with_protocol(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(protocol=table.protocol.astype(object).fillna("all"))


def _against_sham(sessions: pd.DataFrame, column: str, keys: list[str], settings: Tdcs) -> pd.DataFrame:
    rows, others = [], [key for key in keys if key != "condition"]
    for group, part in _with_protocol(sessions).groupby(others, sort=False):
        people = part.groupby(["condition", "participant_id"])[column].mean()
        sham, *doses = settings.in_order(part.condition)
        for dose in doses if settings.is_sham(sham) else []:
            rows.append(
                dict(zip(others, group, strict=True)) | {"condition": dose} | difference(people[dose], people[sham])
            )
    return tests_table(rows, keys).assign(design=[row.get("design") for row in rows])


def dose_tests(accuracy: pd.DataFrame, gains: pd.DataFrame, settings: Tdcs) -> pd.DataFrame:
    table = _against_sham(accuracy, "accuracy", KEYS, settings)
    counts = _with_protocol(gains).value_counts([*KEYS, "versus_sham"]).to_dict()
    for name in ("better", "worse"):
        table[f"n_{name}"] = [counts.get((*keys, name), 0) for keys in table[KEYS].to_numpy()]
    passes, is_tested = table.q < settings.alpha, table.q.notna()
    return table.assign(
        favourable=(passes & (table.estimate > 0)).astype(object).where(is_tested),
        favourable_thesis=(table.n_better > table.n / 2) & (table.n_worse == 0),
        harmful=(passes & (table.estimate < 0)).astype(object).where(is_tested),
        estimate_thesis=_against_sham(accuracy, "accuracy_thesis", KEYS, settings).estimate,
    )


def ers_group_tests(session_ers: pd.DataFrame, settings: Tdcs) -> pd.DataFrame:
    return _against_sham(session_ers, "log_ratio", [*KEYS, "channel", "band"], settings)
