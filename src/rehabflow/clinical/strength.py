"""Grip and pinch."""

import numpy as np
import pandas as pd

from rehabflow.clinical import messages
from rehabflow.clinical.columns import STRENGTH_COLUMNS
from rehabflow.clinical.settings import Strength
from rehabflow.core.notes import Note
from rehabflow.study.model import STRENGTHS

ROUNDING_KGF = 0.51


def strength_table(clinical: pd.DataFrame, settings: Strength) -> tuple[pd.DataFrame, list[Note]]:
    rows, notes = [], []
    for measure in STRENGTHS:
        repeats = clinical.filter(regex=rf"^{measure}_\d+$").astype(float)
        given = clinical.reindex(columns=[measure])[measure].astype(float)
        mean = repeats.mean(axis=1)
        cv = repeats.std(axis=1) / mean.replace(0, np.nan)
        for index in clinical.index[mean.notna() | given.notna()]:
            who = clinical.participant_id[index], clinical.visit[index]
            flagged = bool(cv[index] > settings.max_cv)
            rows.append(
                (*who, measure, mean.fillna(given)[index], max(repeats.loc[index].count(), 1), cv[index], flagged)
            )
            item = messages.FORCES[measure]()
            if flagged:
                notes.append(Note(*who, item, messages.REPEATS_VARY(cv=cv[index]), "warning"))
            if abs(mean[index] - given[index]) > ROUNDING_KGF:
                reason = messages.FORCE_IS_NOT_THE_MEAN(given_kgf=given[index], mean_kgf=mean[index])
                notes.append(Note(*who, item, reason, "warning"))
    return pd.DataFrame(rows, columns=["participant_id", "visit", *STRENGTH_COLUMNS]), notes
