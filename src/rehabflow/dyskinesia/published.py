"""Tables 6 to 8 of Granda (2024), recomputed."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from rehabflow.core.messages import Said
from rehabflow.dyskinesia import messages
from rehabflow.dyskinesia.cohort import signed_rank_p
from rehabflow.dyskinesia.columns import PUBLISHED_TABLE

COMMENT_ON_BAND = {"theta": messages.OTHER_TEST, "beta": messages.BETA_FALLS, "gamma_high": messages.OTHER_TEST}


def recompute(paths: Mapping[str, Path]) -> pd.DataFrame:
    """`paths` has table6, table7, table8, and `printed`: the summaries in the thesis's text."""
    six, seven, eight = (
        pd.read_csv(paths[name], sep="\t", na_values="n/a", index_col=0) for name in ("table6", "table7", "table8")
    )
    latency_s = seven.svm_onset_s - seven.first_event_s
    theta_s, timed = latency_s[seven.band == "theta"], seven.dropna(subset="svm_onset_s")
    earliest_s = six.filter(like="onset").min(axis=1)
    f1 = 2 * six.precision * six.recall / (six.precision + six.recall)
    rows = [
        _row(messages.THETA_LATENCY(), len(theta_s), theta_s.mean()),
        _row(messages.EQUAL_LATENCIES(), len(timed), (latency_s == seven.latency_s).sum()),
        _row(messages.EQUAL_ONSETS(), len(timed), (earliest_s == seven.svm_onset_s).sum()),
        _row(messages.EQUAL_F1(), f1.count(), ((f1 - six.f1).abs() <= 0.005).sum()),
        _row(messages.MEAN_ACCURACY(), six.accuracy.count(), six.accuracy.mean()),
    ]
    for band, comment in COMMENT_ON_BAND.items():
        changes = eight.filter(like=band)
        by_hemisphere = _row(messages.P_BY_HEMISPHERE(band=band), changes.size, signed_rank_p(changes.stack()))
        rows.append(by_hemisphere | {"comment": str(comment()), "comment_code": comment.code})
        rows.append(_row(messages.P_BY_PERSON(band=band), len(changes), signed_rank_p(changes.mean(axis=1))))
    printed = pd.read_csv(paths["printed"], sep="\t", na_values="n/a")
    return pd.DataFrame(rows).merge(printed, "left", on=["quantity_code", "band"])[PUBLISHED_TABLE]


def _row(quantity: Said, n: int, value: float) -> dict[str, Any]:
    names = {"quantity": str(quantity), "quantity_code": quantity.code, "band": quantity.fields.get("band")}
    return names | {"n": n, "recomputed": value}
