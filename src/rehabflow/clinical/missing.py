"""Missing outcomes: how many there are, the effect in everyone who was allocated, and how far that can be pushed."""

from collections.abc import Callable, Collection, Iterator

import numpy as np
import pandas as pd
from scipy import optimize, stats

from rehabflow.clinical import messages
from rehabflow.clinical.adjustment import Adjustment, widened
from rehabflow.clinical.ancova import indicators, layout_of
from rehabflow.core.errors import Skipped
from rehabflow.core.notes import Note
from rehabflow.stats.correction import holm
from rehabflow.study.settings import Scale

IMPUTATIONS = 500  # so many that the seed moves a tipping point by a few percent at most
MAX_MISSING, MAX_GAP = 0.15, 0.10  # shares of all, and between two arms
SHIFTS = 60  # tried on each side of 0, up to the scale's whole range


def due(has_outcome: pd.Series, arms: pd.Series, ongoing: Collection[str]) -> pd.Series:
    """`has_outcome`, of those who were allocated and are not still waiting for it."""
    return has_outcome[arms.notna() & (has_outcome | ~has_outcome.index.isin(list(ongoing)))]


def loss_warnings(name: str, visits: list[str], has_outcome: pd.Series, arms: pd.Series) -> Iterator[Note]:
    """`has_outcome` is of those who are `due`."""
    lost = (~has_outcome).groupby(arms).agg(["sum", "size", "mean"])
    losses = [messages.ARM_LOSS(arm=arm, missing=int(row["sum"]), due=int(row["size"])) for arm, row in lost.iterrows()]
    item, share = messages.MISSING_IN(scale=name), 1 - has_outcome.mean()
    if not has_outcome.any():  # that visit is yet to come, which the effects' notes say
        return
    if round(lost["mean"].max() - lost["mean"].min(), 9) > MAX_GAP:
        yield Note(None, None, item, messages.UNEQUAL_LOSS(visits=visits, losses=losses), "warning")
    elif round(share, 9) > MAX_MISSING:
        yield Note(None, None, item, messages.MANY_MISSING(share=share, visits=visits, losses=losses), "warning")


def imputed(scores: pd.DataFrame, predictors: pd.DataFrame, rng: np.random.Generator) -> np.ndarray:
    """People x imputations of the last column of `scores`.

    Each visit in turn is drawn from its regression on the predictors and the earlier visits, whose coefficients and
    variance are drawn first (Rubin, 1987). statsmodels' MICE matches observed values instead, of which a small arm has
    too few.
    """
    fixed = predictors.assign(intercept=1.0).to_numpy(float)
    x = np.broadcast_to(fixed, (IMPUTATIONS, *fixed.shape))
    for visit, values in scores.items():
        y, seen = np.tile(values.to_numpy(float), (IMPUTATIONS, 1)), values.notna().to_numpy()
        df = seen.sum() - x.shape[2]
        if df < 3 or np.linalg.matrix_rank(x[0, seen]) < x.shape[2]:
            if visit == scores.columns[-1]:
                raise Skipped(messages.CANNOT_IMPUTE(visit=visit))
            continue  # an earlier visit only helps
        inverse = np.linalg.pinv(x[:, seen])
        coefficients = inverse @ y[:, seen, None]
        squares = ((y[:, seen, None] - x[:, seen] @ coefficients) ** 2).sum(axis=(1, 2))
        sd = np.sqrt(squares / rng.chisquare(df, IMPUTATIONS))[:, None, None]
        noise = sd * rng.standard_normal((IMPUTATIONS, len(seen), 1))
        y[:, ~seen] = (x[:, ~seen] @ (coefficients + inverse @ noise[:, seen]) + noise[:, ~seen])[..., 0]
        if squares.max() > 1e-12:  # a visit that the others determine would make the next regression singular
            x = np.concatenate([x, y[..., None]], axis=2)
    return y.T


def by_rubins_rules(estimates: np.ndarray, errors: np.ndarray, df: int) -> tuple[float, float, float]:
    """The estimate, its standard error, and the degrees of freedom of Barnard and Rubin (1999)."""
    between = (1 + 1 / len(estimates)) * estimates.var(ddof=1)
    total = np.mean(errors**2) + between
    share = between / total
    observed_df = df * (df + 1) / (df + 3) * (1 - share)
    return estimates.mean(), np.sqrt(total), 1 / (share**2 / (len(estimates) - 1) + 1 / observed_df)


def imputed_effects(
    scores: pd.DataFrame,
    group: pd.Series,
    arms: list[str],
    adjustment: Adjustment,
    scale: Scale,
    alpha: float,
    rng: np.random.Generator,
) -> Iterator[dict[str, object]]:
    """A row for each arm after the first. `scores` is of those who are due, and ends with the primary visit.

    A missing first score or covariate is given everyone's mean, which cannot bias arms that were drawn by lot.
    """
    group, visit = group[scores.index], scores.columns[-1]
    baseline, is_missing = scores.iloc[:, 0].fillna(scores.iloc[:, 0].mean()), scores[visit].isna()
    adjustment = adjustment.with_means_filled_in()
    layout = layout_of(baseline, group, arms, adjustment)
    columns = {("baseline", ""): baseline} | adjustment.columns(scores.index)
    if adjustment.clusters is not None:
        members = pd.get_dummies(adjustment.clusters[scores.index], dtype=float)
        columns |= {("cluster", str(name)): is_in for name, is_in in members.items()}
    # Only what those with an outcome can estimate may predict it.
    usable = widened(indicators(group[~is_missing], arms), columns)[0].columns
    filled = imputed(scores.iloc[:, 1:], widened(indicators(group, arms), columns)[0].filter(usable), rng)

    def pooled(shifts: np.ndarray) -> pd.DataFrame:
        """A row for each arm, once the people's `shifts` are added to their scores."""
        estimates, errors, df = layout.fit(filled + shifts[:, None])
        rows = [by_rubins_rules(estimates[place], errors[place], df) for place in range(len(arms) - 1)]
        table = pd.DataFrame(rows, columns=["estimate", "se", "df"])
        return table.assign(p_corrected=holm(pd.Series(2 * stats.t.sf((table.estimate / table.se).abs(), table.df))))

    for place, row in enumerate(pooled(np.zeros(len(scores))).to_dict("records")):
        arm = arms[place + 1]
        shifted = (is_missing & (group == arm)).to_numpy(float)

        def excess(shift: float, place: int = place, shifted: np.ndarray = shifted) -> float:
            return float(pooled(shift * shifted).p_corrected[place] - alpha)

        yield row | {
            "term": f"{arm} - {arms[0]}",
            "visit": visit,
            "n": len(scores),
            "tipping_shift": _tipping_shift(excess, scale.max - scale.min) if shifted.any() else None,
            "arm": arm,
            "reference": arms[0],
            "n_arm": (group == arm).sum(),
            "missing_arm": shifted.sum(),
            "n_reference": (group == arms[0]).sum(),
            "missing_reference": is_missing[group == arms[0]].sum(),
        }


def _tipping_shift(excess: Callable[[float], float], widest: float) -> float | None:
    """The smallest shift, up or down, at which p has no `excess` over alpha. None where the scale allows none."""
    start, step = excess(0), widest / SHIFTS
    for size in step * np.arange(1, SHIFTS + 1):
        for sign in (-1, 1):
            if excess(sign * size) * start <= 0:
                return float(optimize.brentq(excess, sign * (size - step), sign * size, xtol=1e-6))
    return None
