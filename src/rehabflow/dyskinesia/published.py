"""Tables 6 to 8 of Granda (2024), recomputed."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from rehabflow.dyskinesia.cohort import signed_rank_p


def recompute(paths: Mapping[str, Path]) -> pd.DataFrame:
    """`paths` has table6, table7, table8, and `printed`: the summaries in the thesis's text."""
    six, seven, eight, printed = (
        pd.read_csv(paths[name], sep="\t", na_values="n/a", index_col=0)
        for name in ("table6", "table7", "table8", "printed")
    )
    latency_s = seven.svm_onset_s - seven.first_event_s
    theta_s, timed = latency_s[seven.band == "theta"], seven.dropna(subset="svm_onset_s").index
    f1 = 2 * six.precision * six.recall / (six.precision + six.recall)
    values = {
        "Mean theta latency (s)": (len(theta_s), theta_s.mean()),
        "Latencies that equal onset minus first event": (len(timed), (latency_s == seven.latency_s).sum()),
        "Onsets that equal the earliest sensor's": (
            len(timed),
            (six.filter(like="onset").min(axis=1) == seven.svm_onset_s).sum(),
        ),
        "F1 scores within 0.005 of what precision and recall give": (f1.count(), ((f1 - six.f1).abs() <= 0.005).sum()),
        "Mean accuracy of the classifier": (six.accuracy.count(), six.accuracy.mean()),
    }
    for band in ("theta", "beta", "gamma_high"):
        changes = eight.filter(like=band)
        values[f"Wilcoxon p of {band}, by hemisphere"] = changes.size, signed_rank_p(changes.stack())
        values[f"Wilcoxon p of {band}, by person"] = len(changes), signed_rank_p(changes.mean(axis=1))
    table = pd.DataFrame(values, ["n", "recomputed"]).T.join(printed)
    return table.rename_axis("quantity").reset_index()[["quantity", "n", "printed", "recomputed", "comment"]]
