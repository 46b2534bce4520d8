"""The few settings that figures and the report need."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from rehabflow.core.catalogue import Catalogue
from rehabflow.study.settings import Scale, Settings


class Context(NamedTuple):
    simulated: bool
    visits: list[str]
    scales: dict[str, Scale]
    chosen: dict[str, Any]  # the settings that one family of figures names, such as `erd.feature`
    catalogue: Catalogue = Catalogue()

    @classmethod
    def of(cls, settings: Settings, names: Iterable[str] = ()) -> "Context":
        chosen = {name: settings.value_of(name) for name in names}
        return cls(settings.is_simulated, settings.visits, settings.scales, chosen, settings.catalogue)

    def label(self, scale: str) -> str:
        return self.scales[scale].label or scale
