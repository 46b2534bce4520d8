"""The `transfer` decoder over a whole study."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import count, takewhile
from typing import Any

import numpy as np
import pandas as pd

from rehabflow.core.notes import Note
from rehabflow.core.randomness import generator
from rehabflow.decoding.contrasts import Examples, on_places
from rehabflow.decoding.folds import predict_splits, session_splits
from rehabflow.decoding.settings import Decoding
from rehabflow.decoding.transfer import PooledTangent, recentred


def stored_examples(arrays: Mapping[str, np.ndarray]) -> Iterator[Examples]:
    """The covariances that a participant's job stored."""
    for number in takewhile(lambda number: f"{number}/x" in arrays, count()):
        own = {key.partition("/")[2]: value for key, value in arrays.items() if key.startswith(f"{number}/")}
        fields: dict[str, Any] = {key: value if value.ndim else value.item() for key, value in own.items()}
        fields["places"] = tuple(own["places"].tolist())
        yield Examples(**fields)


def transfer_predictions(
    everyone: Sequence[Examples], settings: Decoding, seed: int
) -> tuple[list[pd.DataFrame], list[Note]]:
    """The pool is the other participants' sessions that have the person's channels. It never holds their own."""

    @cache
    def vectors(index: int, places: tuple[str, ...]) -> np.ndarray:
        return recentred(on_places(everyone[index], places, covariances=True).x)

    tables: list[pd.DataFrame] = []
    notes: list[Note] = []
    for person, contrast in dict.fromkeys((own.participant_id, own.contrast) for own in everyone):
        sessions = [own for own in everyone if (own.participant_id, own.contrast) == (person, contrast)]
        for scheme, found in session_splits(sessions, settings, seed, notes, covariances=True):
            train, test = found[0].train, found[0].test
            others = [
                index
                for index, own in enumerate(everyone)
                if own.participant_id != person and own.contrast == contrast and {*test.places} <= {*own.places}
            ]
            if not others:
                reason = "Skipped: no other participant has this contrast with these channels."
                notes.append(Note(person, test.session, f"transfer of {contrast}", reason, "analysis"))
                continue
            pool_x = np.vstack([vectors(index, test.places) for index in others])
            pool_y = np.concatenate([everyone[index].y for index in others])
            drawn = np.sort(generator(seed, "pool").permutation(len(pool_y))[: settings.max_pool])
            model = PooledTangent(pool_x[drawn], pool_y[drawn], settings.pool_worth)
            table = predict_splits(model, found, train.x, test.x)
            tables.append(table.assign(decoder="transfer", scheme=scheme))
    return tables, notes
