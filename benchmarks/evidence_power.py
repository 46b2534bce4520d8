"""How often the omnibus test and declared hypotheses find a link. docs/association.md has the method."""

import argparse
from itertools import combinations, product

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from scipy import stats

from rehabflow.association.evidence import Cohort, declared_tests, evidence_table
from rehabflow.association.settings import Hypothesis
from rehabflow.core.catalogue import Measure
from rehabflow.core.locations import WORKFLOW_ROOT
from rehabflow.core.randomness import generator
from rehabflow.pipeline.configuration import load_settings

SETTINGS = load_settings(overrides={"association": {"shuffles": 999}}).association
CATALOGUE = load_settings().catalogue
NAMES = (WORKFLOW_ROOT / "resources/thesis/features/change.tsv").read_text().splitlines()[0].split("\t")[1:]
RELIABILITY, LINK = 0.6, 0.85
WEIGHTS = {
    "one feature": {"erd_alpha_C_AH": 1},
    "laterality": {"erd_beta_C_AH": 1, "erd_beta_C_UH": -1},
    "diffuse": dict.fromkeys((name for name in NAMES if name.startswith("erd_")), 1),
}
HYPOTHESES = [
    Hypothesis(feature=name, matrix="change", outcome="fma_ue")
    for name in ("erd_alpha_C_AH", "erd_laterality_beta", "erd_mean_alpha")
]


def similarity(one: Measure, other: Measure) -> float:
    """Features correlate through their band, their side and their place."""
    shared = np.array([1, one.band == other.band, one.role == other.role, one.sites == other.sites])
    if one.kind == other.kind:
        steps = {"erd": [0.25, 0.2, 0.1, 0.2], "coherence": [0.05, 0.05, 0.05, 0.35]}
        return float(shared @ steps.get(one.kind.table, np.zeros(4)))
    pairs = {("grip", "pinch"): 0.7, ("mep_amplitude_{role}", "mep_latency_{role}"): -0.4}
    return pairs.get(tuple(sorted([one.kind.name, other.kind.name])), 0) * (one.role == other.role)


def mixing() -> np.ndarray:
    matrix = np.eye(len(NAMES))
    for (row, one), (column, other) in combinations(enumerate(CATALOGUE[name] for name in NAMES), 2):
        matrix[row, column] = matrix[column, row] = similarity(one, other)
    return np.linalg.cholesky(matrix).T


def study(n: int, effect: str, mix: np.ndarray, number: int) -> Cohort:
    rng = generator(0, "power", n, effect, number)
    truth, error = rng.normal(size=(2, n, len(NAMES))) @ mix
    capacity = rng.normal(size=n)
    if effect in WEIGHTS:
        weights = np.array([WEIGHTS[effect].get(name, 0) for name in NAMES])
        capacity = LINK * truth @ weights / np.linalg.norm(mix @ weights) + np.sqrt(1 - LINK**2) * capacity
    features = pd.DataFrame(np.sqrt(RELIABILITY) * truth + np.sqrt(1 - RELIABILITY) * error, columns=NAMES)
    outcome = pd.DataFrame({"baseline_score": 20, "gain": stats.gamma.isf(stats.norm.sf(capacity), 2, scale=4)})
    people = pd.DataFrame(index=features.index)
    if effect == "treatment alone":
        people["group"] = np.resize(["sham", "treated"], n)
        features.loc[people.group == "treated", list(WEIGHTS["diffuse"])] += 1.5
        outcome.loc[people.group == "treated", "gain"] += 8
    return Cohort(people, {"change": features}, {("change", "fma_ue"): outcome}, SETTINGS, number, CATALOGUE)


def percent_supported(n: int, effect: str, studies: int) -> dict[str, object]:
    mix, found = mixing(), []
    for number in range(studies):
        table = evidence_table(study(n, effect, mix, number), HYPOTHESES)
        found.append((table.verdict == "supported").groupby(table.kind).any())
    shares = 100 * pd.DataFrame(found)[["omnibus", "hypothesis"]].astype(float).mean()
    return {"effect": effect, "patients": n, "studies": studies, **shares}


def power_table(studies: int) -> str:
    designs = product(["none", "treatment alone", *WEIGHTS], [10, 20, 40])
    rows = Parallel(-1)(
        delayed(percent_supported)(n, effect, studies // 4 if effect in WEIGHTS else studies) for effect, n in designs
    )
    return pd.DataFrame(rows).to_markdown(index=False, floatfmt=".1f")


def false_confirmations(studies: int, n: int = 14) -> dict[str, float]:
    """Percent of pooled studies with no link that support what the second site declared: the pilot's best feature."""
    mix, settings = mixing(), SETTINGS.model_copy(update={"shuffles": 199})
    people = pd.DataFrame({"site": np.repeat(["pilot", "second"], n)})
    confirmed = {"in the declaring site": 0, "in all sites": 0}
    for number in range(studies):
        rng = generator(0, "pooled pilot", number)
        features = pd.DataFrame(rng.normal(size=(2 * n, len(NAMES))) @ mix, columns=NAMES)
        outcome = pd.DataFrame({"baseline_score": 20, "gain": rng.gamma(2, 4, 2 * n)})
        in_pilot = np.corrcoef(outcome.gain[:n], features[:n].to_numpy().T)[0, 1:]
        best = int(np.abs(in_pilot).argmax())
        direction = "positive" if in_pilot[best] > 0 else "negative"
        matrices = {"change": features[[NAMES[best]]]}
        cohort = Cohort(people, matrices, {("change", "fma_ue"): outcome}, settings, number, CATALOGUE)
        for where, sites in zip(confirmed, (["second"], []), strict=True):
            declared = Hypothesis(
                feature=NAMES[best], matrix="change", outcome="fma_ue", direction=direction, sites=sites
            )
            confirmed[where] += declared_tests(cohort, [declared])[0]["verdict"] == "supported"
    return {where: 100 * count / studies for where, count in confirmed.items()}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--studies", type=int, default=1000, help="with no link; a quarter as many with one")
    parser.add_argument("--pooled-pilot", action="store_true", help="only the false confirmations of pooled studies")
    arguments = parser.parse_args()
    if arguments.pooled_pilot:
        for where, percent in false_confirmations(arguments.studies).items():
            print(f"Tested {where}: {percent:.1f}% falsely confirmed")
    else:
        print(power_table(arguments.studies))
