"""Numbers as they stand in a sentence or a figure."""

from rehabflow.core.language import say


def p_text(p: float, name: str = "p") -> str:
    if p != p:
        return say("{name} n/a", name=name)
    return f"{name} < 0.0001" if p < 1e-4 else f"{name} = {p:.2g}" if p < 0.1 else f"{name} = {p:.2f}"


def span(ends: tuple[float, float], unit: str) -> str:
    return say("{low:g} to {high:g} {unit}", low=ends[0], high=ends[1], unit=unit)
