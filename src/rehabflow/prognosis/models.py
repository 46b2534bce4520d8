"""The models of the gain. Everything that one learns, it learns from the rows that it is given."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from sklearn import config_context
from sklearn.linear_model import RidgeCV
from sklearn.tree import ExtraTreeRegressor

from rehabflow.prognosis.bounded import Bounded, fit_bounded
from rehabflow.prognosis.fitted import Fitted, Forest, Linear
from rehabflow.prognosis.settings import Prognosis
from rehabflow.stats.folds import k_folds
from rehabflow.stats.search import Search, least_squares
from rehabflow.stats.settings import SearchRules
from rehabflow.study.settings import Scale

MODELS = ("mean", "baseline_score", "proportional", "ridge", "stepwise", "extra_trees", "clinical", "bounded")
CLINICAL_RECIPES = ("clinical ridge", "bounded", "clinical trees")
CHOICE_FOLDS, CHOICE_TREES, CLINICAL_TREES = 5, 20, 200
RIDGE_PENALTIES = np.logspace(-2, 5, 29)


@dataclass(frozen=True)
class Trainer:
    """The columns of `x` are the baseline score, covariates, features, site and arm, and the days since the stroke.

    `ridge`, `stepwise` and `extra_trees` see the baseline score only with `use_baseline`, and nothing after features.
    """

    scale: Scale
    use_baseline: bool
    settings: Prognosis
    search: SearchRules
    seed: int
    covariates: int = 0  # how many columns
    context: int = 0  # how many columns of site and arm

    def end_of_features(self, x: np.ndarray) -> int:
        return x.shape[1] - bool(self.settings.days) - self.context

    def recipe(self, name: str, x: np.ndarray, y: np.ndarray) -> str:
        """`clinical` is whichever of three models without physiology does best inside these rows."""
        if name != "clinical":
            return name
        errors = dict.fromkeys(CLINICAL_RECIPES, 0.0)
        for train, test in k_folds(len(y), CHOICE_FOLDS, self.seed):
            for recipe in errors:
                predicted = self.fit(recipe, x[train], y[train], CHOICE_TREES).predict(x[test])
                errors[recipe] += np.sum((y[test] - predicted) ** 2)
        return min(errors, key=errors.__getitem__)

    def fit(self, name: str, x: np.ndarray, y: np.ndarray, trees: int | None = None) -> Fitted:
        name = self.recipe(name, x, y)
        shared = self.end_of_features(x)
        medians = pd.DataFrame(x).median().fillna(0).to_numpy(copy=True)
        if self.context:  # an unknown site or arm is a blend of the known ones, and not the commonest
            context = slice(shared, shared + self.context)
            medians[context] = pd.DataFrame(x[:, context]).mean().fillna(0)
        x = np.where(np.isnan(x), medians, x)
        model: Linear | Forest | Bounded
        inputs = np.arange(0 if self.use_baseline else 1, shared)
        if name.startswith("clinical"):
            inputs = np.array([*range(1 + self.covariates), *range(shared, x.shape[1])])
            trees = trees or min(self.settings.trees, CLINICAL_TREES)
        if name == "bounded":
            model = fit_bounded(x, y, self.scale, x.shape[1] - 1 if self.settings.days else -1)
        elif name.endswith("trees"):
            model = self._forest(x, y, inputs, trees)
        else:
            model = self._linear(name.removeprefix("clinical "), x, y, inputs)
        # The mean is the reference of q2, so it is scored as it is, even where it would pass the end of the scale.
        return Fitted(medians, model, (-np.inf, np.inf) if name == "mean" else (self.scale.min, self.scale.max))

    def _forest(self, x: np.ndarray, y: np.ndarray, inputs: np.ndarray, trees: int | None) -> Forest:
        """Fully grown extremely randomised trees, every feature tried at each node (Geurts et al., 2006)."""
        # These are the trees of scikit-learn's ExtraTreesRegressor. In a small trial it spends four fifths of its
        # time cloning and validating each one, so one estimator is refitted here instead.
        tree = ExtraTreeRegressor(max_features=1.0, random_state=np.random.RandomState(self.seed))
        values = np.ascontiguousarray(x[:, inputs], np.float32)
        with config_context(skip_parameter_validation=True):
            forest = Forest.from_sklearn(
                [tree.fit(values, y, check_input=False).tree_ for _ in range(trees or self.settings.trees)]
            )
        return forest._replace(feature=np.where(forest.feature < 0, -1, inputs[forest.feature]))

    def _linear(self, name: str, x: np.ndarray, y: np.ndarray, inputs: np.ndarray) -> Linear:
        weights = np.zeros(x.shape[1])
        if name == "proportional":
            weights[0] = -self.settings.proportion
            return Linear(self.settings.proportion * self.scale.best, weights)
        if name == "ridge":
            centre = x[:, inputs].mean(axis=0)
            spread = np.where(np.ptp(x[:, inputs], axis=0) > 0, x[:, inputs].std(axis=0), np.inf)
            ridge = RidgeCV(RIDGE_PENALTIES).fit((x[:, inputs] - centre) / spread, y)
            weights[inputs] = ridge.coef_ / spread
            return Linear(float(ridge.intercept_ - centre @ weights[inputs]), weights)
        terms = [0] if name == "baseline_score" else []
        if name == "stepwise":
            terms = inputs[list(Search(x[:, inputs], x[:, :0], True, self.search).run(y, "stepwise").terms)].tolist()
        intercept, weights[terms] = least_squares(x[:, terms], y)
        return Linear(intercept, weights)
