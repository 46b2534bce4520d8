"""Which code made a laboratory's own measures, so that two sites can see whether they ran the same."""

from collections.abc import Mapping

import pandas as pd

from rehabflow.core.kinds import Circumstance
from rehabflow.study.settings import Settings


def circumstances(tables: Mapping[str, pd.DataFrame], settings: Settings) -> list[Circumstance]:
    return [
        Circumstance("plugins", f"hashes of the file that defines {function.name}", [function.code])
        for function in settings.functions
    ]
