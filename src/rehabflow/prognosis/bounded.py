"""A recovery curve that cannot leave the scale, and that fades with the time since the stroke.

final = top × expit(a + bL + cE + dLE), with L = logit((baseline + 0.5) / (top + 1)) and E = exp(-days / tau).
Scores count from the worst end of the scale.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares
from scipy.special import expit, logit

from rehabflow.core.messages import Said
from rehabflow.prognosis import messages
from rehabflow.study.settings import Scale

TAUS_DAYS = (20, 40, 80, 160, 320)
NO_CHANGE = np.array([0.0, 1.0, 0.0, 0.0])
PENALTY = 9  # points² for a unit of distance from NO_CHANGE
SHORTEST_SCALE, USUAL_SCALE = 20, 66  # a shorter scale is stretched, or half a point and the penalty would swamp it


class Bounded(NamedTuple):
    coefficients: np.ndarray
    tau_days: float
    days_input: int  # -1 without one
    worst: float
    point: float  # one point towards the best end, in the scale's units
    top: float

    def design(self, x: np.ndarray) -> np.ndarray:
        level = logit((np.clip((x[:, 0] - self.worst) / self.point, 0, self.top) + 0.5) / (self.top + 1))
        early = np.exp(-x[:, self.days_input].clip(min=0) / self.tau_days) if self.days_input >= 0 else 0 * level
        return np.column_stack([np.ones(len(x)), level, early, level * early])

    def predict(self, x: np.ndarray) -> np.ndarray:
        return self.worst + self.point * self.top * expit(self.design(x) @ self.coefficients) - x[:, 0]

    def equation(self) -> Said:
        a, b, c, d = self.coefficients
        if self.days_input >= 0:
            curve = messages.CURVE_WITH_DAYS(
                top=self.top, steps=self.top + 1, a=a, b=b, c=c, d=d, tau_days=self.tau_days
            )
        else:
            curve = messages.CURVE(top=self.top, steps=self.top + 1, a=a, b=b)
        if (self.worst, self.point) == (0, 1):
            return curve
        return messages.RESCALED_CURVE(curve=curve, worst=self.worst, step=abs(self.point))


def fit_bounded(x: np.ndarray, gain: np.ndarray, scale: Scale, days_input: int) -> Bounded:
    span = scale.max - scale.min
    top = span if span >= SHORTEST_SCALE else USUAL_SCALE
    worst = scale.min if scale.higher_is_better else scale.max
    start = Bounded(NO_CHANGE, TAUS_DAYS[0], days_input, worst, (scale.best - worst) / top, top)
    final = (x[:, 0] + gain - worst) / start.point
    fits = [_fit(start._replace(tau_days=tau), x, final) for tau in (TAUS_DAYS if days_input >= 0 else TAUS_DAYS[:1])]
    return min(fits, key=lambda fit: fit[0])[1]


def _fit(model: Bounded, x: np.ndarray, final: np.ndarray) -> tuple[float, Bounded]:
    design, weight = model.design(x), np.sqrt(PENALTY)

    def errors(coefficients: np.ndarray) -> np.ndarray:
        return np.append(model.top * expit(design @ coefficients) - final, weight * (coefficients - NO_CHANGE))

    def slopes(coefficients: np.ndarray) -> np.ndarray:
        share = expit(design @ coefficients)[:, None]
        return np.vstack([model.top * share * (1 - share) * design, weight * np.eye(len(coefficients))])

    fit = least_squares(errors, NO_CHANGE, slopes, method="lm")
    return fit.cost, model._replace(coefficients=fit.x)
