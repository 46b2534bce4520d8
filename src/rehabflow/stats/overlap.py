"""Finding one patient in two studies. Identifiers cannot show it: sites reuse them, and exports replace them."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

FALSE_ALARMS = 0.05  # expected by chance, over all pairs
MAX_DIFFERING, CORRECTION_ODDS = 2, 2  # each value that differs asks for this much more evidence, for each that could


def profiles(people: pd.DataFrame, clinical: pd.DataFrame, matrices: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Everything that is known of each participant, as a row. Each argument has the column participant_id."""
    parts = [people.set_index("participant_id").drop(columns="site", errors="ignore")]
    if len(clinical):
        scores = clinical.pivot(index="participant_id", columns="visit")
        parts.append(scores.set_axis([f"{scale} at {visit}" for scale, visit in scores], axis=1))
    parts += [table.set_index("participant_id").add_prefix(f"{name} ") for name, table in matrices.items()]
    return pd.concat(parts, axis=1).map(
        lambda value: f"{value:.6g}" if isinstance(value, float | int) else value, "ignore"
    )


def same_people(first: pd.DataFrame, second: pd.DataFrame, trust_names: bool = False) -> dict[str, str]:
    """Each of the second `profiles` that matches one of the first, in more ways than chance would give.

    A few scores and covariates may have been corrected since, and features may have been made again.
    """
    columns = [name for name in first if name in second and first[name].notna().any() and second[name].notna().any()]
    both = pd.concat([first[columns], second[columns]], ignore_index=True)
    codes = np.array([pd.factorize(both[name])[0] for name in columns]).T.reshape(len(both), len(columns))
    may_differ = np.array([name.split(" ")[0] in ("baseline", "change", "slope", "therapy") for name in columns], bool)
    found = {}
    for name, person_codes, texts in zip(second.index, codes[len(first) :], both.to_numpy()[len(first) :], strict=True):
        equal = (codes == person_codes) & (person_codes >= 0)
        commonness = (equal.sum(axis=0) - 1).clip(min=1) / np.maximum((codes >= 0).sum(axis=0) - 1, 1)
        differing = (~equal & (codes >= 0) & (person_codes >= 0) & ~may_differ).sum(axis=1)
        is_close = differing <= np.minimum(equal.sum(axis=1) / 3, MAX_DIFFERING)
        for row in np.flatnonzero(is_close[: len(first)]):
            # A value that stays the same over the visits, as at the scale's floor, is one coincidence.
            chances = pd.Series(commonness[equal[row]]).groupby(texts[equal[row]]).min()
            pairs = len(second) * (1 if trust_names and first.index[row] == name else len(first))
            pairs *= (CORRECTION_ODDS * (~may_differ).sum()) ** differing[row]
            if len(chances) > 1 and chances.prod() * pairs < FALSE_ALARMS / _related(len(chances)):
                found[name] = first.index[row]
    return found


def _related(count: int) -> float:
    """A patient's values go together, so each further match is about twice as likely as it looks."""
    return 2.0 ** min(count - 1, 4)
