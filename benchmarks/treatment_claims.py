"""How often a treatment that does nothing is said to work, in trials that invite it. docs/trials.md has the method."""

import argparse
from collections.abc import Callable

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

from rehabflow.clinical.design import Design
from rehabflow.clinical.measure_effects import measure_effects
from rehabflow.clinical.trial import trial_effects
from rehabflow.core.randomness import generator
from rehabflow.pipeline.configuration import load_settings

SETTINGS, ALPHA, PATIENTS = load_settings(), 0.05, 20
MEASURES = ["erd_db_alpha_C_AH", "erd_db_beta_C_AH", "erd_laterality_alpha", "mep_amplitude_all_AH", "rest_log_dar_AH"]
Rng = np.random.Generator


def patients(rng: Rng, by_time: float = 0, n: int = PATIENTS) -> tuple[pd.DataFrame, pd.DataFrame, pd.Series]:
    """Early patients regain much of what they lack, and chronic ones little. `by_time` draws the early to treatment."""
    days, start = pd.Series(np.exp(rng.uniform(np.log(10), np.log(1000), n))), rng.uniform(8, 50, n)
    gain = (66 - start) * (0.05 + 0.5 * np.exp(-days / 60)) * rng.gamma(4, 1 / 4, n) + rng.normal(0, 2, n)
    scores = pd.DataFrame({"pre": start, "post": start + gain}).round().clip(0, 66)
    order = (by_time * np.log(days) / np.log(days).std() + rng.normal(size=n)).rank()
    return scores, pd.DataFrame({"group": np.where(order <= n / 2, "bci", "sham"), "sequence": None}), days


def design(people: pd.DataFrame, days: pd.Series, periods: tuple = (), **trial: object) -> Design:
    return Design(people, periods, SETTINGS.trial.model_copy(update=trial), days.to_dict())


def verdict(scores: pd.DataFrame, chosen: Design) -> tuple[bool, bool]:
    """Whether the primary result is a claim, and whether there is a warning."""
    effects, notes = trial_effects("fma_ue", scores, chosen)
    return (effects.p[effects.primary] < ALPHA).any(), any(note.kind == "warning" for note in notes)


def confounded(rng: Rng) -> dict[str, bool]:
    scores, people, days = patients(rng, by_time=1)
    claims, warns = verdict(scores, design(people, days))
    adjusted = verdict(scores, design(people, days, adjust_for=["days_since_stroke"]))[0]
    return {"claim": claims, "claim and no warning": claims and not warns, "claim with adjust_for": adjusted}


def randomised(rng: Rng) -> dict[str, bool]:
    scores, people, days = patients(rng)
    return dict(zip(["claim", "warning"], verdict(scores, design(people, days)), strict=True))


def nested_therapists(rng: Rng) -> dict[str, bool]:
    scores, people, days = patients(rng, n=30)
    people["therapist"] = 3 * (people.group == "bci") + people.groupby("group").cumcount() % 3
    scores["post"] += rng.normal(0, 4, 6)[people.therapist]
    plain, clustered = (verdict(scores, design(people, days[:0], cluster=name))[0] for name in (None, "therapist"))
    return {"claim": plain, "claim with cluster": clustered}


def five_measures(rng: Rng) -> dict[str, bool]:
    _, people, days = patients(rng)
    values = rng.normal(size=(len(MEASURES), PATIENTS, 1)) + 0.8 * rng.normal(size=(len(MEASURES), PATIENTS, 2))
    values[MEASURES.index("mep_amplitude_all_AH")] = 300 * np.exp(values[MEASURES.index("mep_amplitude_all_AH")])
    keys = pd.MultiIndex.from_product([MEASURES, people.index, ["pre", "post"]])
    long = pd.Series(values.ravel(), keys.set_names(["measure", "participant_id", "session"])).reset_index(name="value")
    table = measure_effects(long, ["pre", "post"], design(people, days), SETTINGS.catalogue)[0]
    return {"claim about any": (table.p_corrected < ALPHA).any()}


def crossover_with_group(rng: Rng) -> dict[str, bool]:
    scores, people, days = patients(rng)
    scores.insert(1, "mid", (0.3 * scores.pre + 0.7 * scores.post + rng.normal(0, 2, PATIENTS)).round())
    people["sequence"] = people.group.map({"bci": "AB", "sham": "BA"})
    return {"claim": verdict(scores, design(people, days[:0], (("pre", "mid"), ("mid", "post"))))[0]}


def percentages(kind: Callable[[Rng], dict[str, bool]], trials: int) -> str:
    found = pd.DataFrame(kind(generator(0, kind.__name__, number)) for number in range(trials)).mean()
    return f"{kind.__name__}: " + "; ".join(f"{name} {share:.1%}" for name, share in found.items())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=1000)
    trials = parser.parse_args().trials
    kinds = [confounded, randomised, nested_therapists, five_measures, crossover_with_group]
    for line in Parallel(-1, return_as="generator")(delayed(percentages)(kind, trials) for kind in kinds):
        print(line, flush=True)
