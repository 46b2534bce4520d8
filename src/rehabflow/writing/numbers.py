"""Numbers as they stand in a sentence or a figure."""


def p_text(p: float, name: str = "p") -> str:
    if p != p:
        return f"{name} n/a"
    return f"{name} < 0.0001" if p < 1e-4 else f"{name} = {p:.2g}" if p < 0.1 else f"{name} = {p:.2f}"


def span(ends: tuple[float, float], unit: str) -> str:
    return f"{ends[0]:g} to {ends[1]:g} {unit}"
