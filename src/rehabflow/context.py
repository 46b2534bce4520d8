"""The few settings that figures need, and the words that figures and the report share."""

from typing import NamedTuple

from rehabflow.study.settings import Scale, Settings

MATRIX_LABELS = {"baseline": "baseline values", "change": "changes", "slope": "slopes over therapy"}
FAMILY_LABELS = {
    "coh": "coherence, all bands",
    "mep": "MEPs",
    "bci_accuracy": "BCI accuracy",
    "other": "other features",
    "all": "all features",
}
MODEL_LABELS = {
    "mean": "mean gain",
    "baseline_score": "baseline score",
    "proportional": "proportional rule",
    "ridge": "ridge",
    "stepwise": "stepwise",
    "extra_trees": "tree ensemble",
}


class Context(NamedTuple):
    simulated: bool
    visits: list[str]
    scales: dict[str, Scale]
    alpha: float
    rest_s: tuple[float, float]
    task_s: tuple[float, float]
    erd_column: str
    sweet_spots_mm: list[tuple[float, float, float]]

    @classmethod
    def of(cls, settings: Settings) -> "Context":
        windows = settings.eeg.rest_s, settings.eeg.task_s
        return cls(
            settings.is_simulated,
            settings.visits,
            settings.scales,
            settings.association.alpha,
            *windows,
            settings.erd.feature,
            list(settings.lfp.sweet_spot_mm.values()),
        )

    def label(self, scale: str) -> str:
        return self.scales[scale].label or scale


def family_label(family: str) -> str:
    measure, _, band = family.partition("_")
    if band and measure in ("erd", "coh"):
        return f"{band} {'ERD/ERS' if measure == 'erd' else 'coherence'}"
    return FAMILY_LABELS.get(family, family)


def p_text(p: float, name: str = "p") -> str:
    if p != p:
        return f"{name} n/a"
    return f"{name} < 0.0001" if p < 1e-4 else f"{name} = {p:.2g}" if p < 0.1 else f"{name} = {p:.2f}"
