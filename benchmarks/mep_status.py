"""MEP status on simulated hemispheres of each kind. Prints a Markdown table; docs/meps.md has the method."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from rehabflow.core.randomness import generator
from rehabflow.mep.blocks import as_block
from rehabflow.mep.files import measure_sweeps
from rehabflow.mep.simulate_kinds import KINDS, simulate_kind
from rehabflow.mep.status import status_of
from rehabflow.pipeline.configuration import load_settings
from rehabflow.study.model import Run


def percent_positive(kind: str, count: int) -> tuple[float, float]:
    """By status, and by counting the sweeps that pass tms.present_uv."""
    settings, run = load_settings().tms, Run("P", "pre", "tms", "simulated", Path())
    by_status = by_count = 0
    for number in range(count):
        rng = generator(0, kind, number)
        sweeps = measure_sweeps(simulate_kind(kind, rng), run, settings)
        by_status += status_of(as_block(sweeps), settings, rng).status == "positive"
        by_count += (sweeps.peak_to_peak_uv >= settings.present_uv).mean() >= settings.min_present_share
    return 100 * by_status / count, 100 * by_count / count


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=200, help="hemispheres of each kind")
    count = parser.parse_args().count
    print(
        "| Simulated hemisphere | Has a MEP | `status` positive (%) | A tenth of the sweeps over 50 µV (%)"
        " |\n|---|---|---|---|"
    )
    with ProcessPoolExecutor() as pool:
        for kind, shares in zip(KINDS, pool.map(percent_positive, KINDS, [count] * len(KINDS)), strict=True):
            print(f"| {kind} | {'yes' if KINDS[kind] else 'no'} | {shares[0]:g} | {shares[1]:g} |", flush=True)


if __name__ == "__main__":
    main()
