"""Times and memory, each beside its baseline in the same run. Prints a Markdown table; docs/speed.md has the method."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import edfio
import mne
import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from rehabflow.clinical.simulate import cohort_sheets
from rehabflow.core.locations import WORKFLOW_ROOT
from rehabflow.eeg.wavelets import morlet_power
from rehabflow.pipeline.load import load_study
from rehabflow.pipeline.simulation import SETTINGS, write_study
from rehabflow.simulate.sheets import write_sheets
from rehabflow.stats.outcomes import gains
from rehabflow.stats.search import Search
from rehabflow.tables import read_table

CORES = os.cpu_count() or 1
Rows = Iterator[tuple[str, str, str]]


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def workflow(folder: Path, study: str, *targets: str, flags: Sequence[str] = ()) -> float:
    command = [sys.executable, "-m", "snakemake", *(f"results/{study}/{target}" for target in targets)]
    command += ["-s", str(WORKFLOW_ROOT / "Snakefile"), "--cores", str(CORES), *flags, "--config", f"study={study}"]
    return seconds(lambda: subprocess.run(command, cwd=folder, check=True, capture_output=True))


def peak_mb(logs: Path, *rules: str) -> int:
    texts = [path.read_text() for path in logs.rglob("*.log") if not rules or path.parent.name in rules]
    return max(int(size) for text in texts for size in re.findall(r"Peak memory: (\d+)", text))


def signals(folder: Path) -> Rows:
    write_study(folder / "large", 10, "thesis")
    plain = [sys.executable, str(Path(__file__).with_name("plain_mne.py")), "large", "plain.tsv", str(CORES)]
    theirs = seconds(lambda: subprocess.run(plain, cwd=folder, check=True))
    ours = workflow(folder, "large", "tables/erd.tsv", "tables/coherence.tsv")
    yield (
        "Raw files to ERD/ERS and coherence, 10 × 14 × 60 trials",
        f"{ours:.0f} s",
        f"plain MNE {theirs:.0f} s: {theirs / ours:.1f} times faster",
    )
    built_in = [sys.executable, "-m", "rehabflow", "run", "--results", "built_in", "--cores", "8"]
    whole = seconds(lambda: subprocess.run(built_in, cwd=folder, check=True, capture_output=True))
    yield (
        "The six built-in studies, as `make` runs them",
        f"{whole:.0f} s",
        f"{whole / theirs:.2f} times plain MNE's time",
    )
    for name, place in [("erd", "site"), ("coherence", "pair")]:
        table = read_table(folder / f"results/large/tables/{name}.tsv")
        both = table.assign(key=table.band + " " + table[place]).merge(pd.read_csv(folder / "plain.tsv", sep="\t"))
        gap = (both[name] - both.plain).abs()
        yield (
            f"Difference in {name} from plain MNE",
            f"median {gap.median():.4f}",
            f"{(gap <= 0.02).mean():.1%} of {len(gap)} within 0.02",
        )
    workflow(folder, "large")
    yield "Nothing to do, on that study", f"{min(workflow(folder, 'large') for _ in range(3)):.1f} s", ""
    yield "Largest job, on that study", f"{peak_mb(folder / 'results/large/logs')} MB", ""


def wavelets(folder: Path) -> Rows:
    data, hertz = np.random.default_rng(0).normal(size=(60, 11, 2100)), np.linspace(8, 32, 49)
    calls = [
        lambda: morlet_power(data, 256, hertz, 6, np.arange(0, 2100, 13)),
        lambda: mne.time_frequency.tfr_array_morlet(data, 256, hertz, n_cycles=6, decim=13, output="power"),
    ]
    with threadpool_limits(1):
        ours, theirs = (seconds(call, 3) for call in calls)
    error = np.abs(calls[0]() - calls[1]()).max() / calls[1]().max()
    yield (
        "Wavelets of one session, one core",
        f"{ours:.3f} s",
        f"MNE {theirs:.2f} s: {theirs / ours:.0f} times faster; largest error {error:.0e}",
    )


def search(folder: Path) -> Rows:
    study = load_study(WORKFLOW_ROOT / "resources/thesis")
    x = pd.DataFrame(study.ready_made["change"]).set_index("participant_id").to_numpy()
    y = gains(
        pd.DataFrame(study.clinical), pd.DataFrame(study.participants), "fma_ue", study.settings.visits
    ).gain.to_numpy()
    own = Search(x, x[:, :0], True, study.settings.association)
    with threadpool_limits(1):
        yield (
            "Exhaustive search of the published 52 features, one core",
            f"{seconds(lambda: own.run(y, 'exhaustive')):.0f} s",
            "",
        )


def planning(folder: Path) -> Rows:
    """A dry run opens no recording of a new study, so the files are empty."""
    times = []
    for count in (150, 1500):
        study, sheets = folder / f"plan{count}", cohort_sheets(count, 0)
        sheets["recordings"] = sheets["recordings"].query("size == 'tiny'").drop(columns="size")
        write_sheets(sheets, study)
        for name in sheets["recordings"].path:
            (study / name).parent.mkdir(exist_ok=True)
            (study / name).touch()
        (study / "study.yaml").write_text(SETTINGS)
        times.append(workflow(folder, study.name, flags=["--dry-run"]))
    yield (
        "Dry run of 1,500 patients",
        f"{times[1]:.0f} s",
        f"150 take {times[0]:.1f} s: {times[1] / times[0]:.1f} times",
    )


def scaling(folder: Path) -> Rows:
    times, memory = [], []
    for count in (10, 100):
        write_study(folder / f"n{count}", count, "tiny")
        times.append(workflow(folder, f"n{count}"))
        memory.append(peak_mb(folder / f"results/n{count}/logs", "epochs", "erd", "coherence", "mep"))
    yield (
        "Whole run of 100 participants",
        f"{times[1]:.0f} s",
        f"10 take {times[0]:.0f} s: {times[1] / times[0]:.1f} times",
    )
    yield "Largest job of one participant, among 100", f"{memory[1]} MB", f"among 10, {memory[0]} MB"
    yield "Largest job of that run", f"{peak_mb(folder / 'results/n100/logs')} MB", ""


def surgery(folder: Path) -> Rows:
    study, rate_hz = folder / "surgery", 25_000
    study.mkdir()
    rng, names = (
        np.random.default_rng(0),
        ["LFP_L", "LFP_R", "EMG_L", "EMG_R", *(f"ACC_{a}{b}" for a in "LR" for b in "XYZ")],
    )
    signals = [
        edfio.EdfSignal(rng.standard_normal(900 * rate_hz, np.float32), rate_hz, label=name, physical_dimension="uV")
        for name in names
    ]
    edfio.Edf(signals).write(study / "a.edf")
    settings = (WORKFLOW_ROOT / "resources/dyskinesia/study.yaml").read_text()
    (study / "study.yaml").write_text("analyses: [dyskinesia]\nsimulated: true\n" + settings[settings.index("lfp:") :])
    (study / "participants.csv").write_text("participant_id\nA\n")
    (study / "recordings.csv").write_text(
        "participant_id,session,modality,path,injection_s,dyskinesia_s\nA,s,lfp,a.edf,210,600\n"
    )
    taken = workflow(folder, "surgery")
    yield (
        "Dyskinesia, from 15 min of 10 channels at 25 kHz to the report",
        f"{taken:.0f} s",
        f"largest job {peak_mb(folder / 'results/surgery/logs')} MB",
    )


def main() -> None:
    known = {benchmark.__name__: benchmark for benchmark in (wavelets, search, signals, planning, scaling, surgery)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(known)}; default: all")
    parser.add_argument("--keep", type=Path, help="work in this folder, and leave the studies and results there")
    options = parser.parse_args()
    print(f"| On {CORES} cores | rehabflow | Beside it |\n|---|---|---|")
    for name in options.names or known:
        with tempfile.TemporaryDirectory() as folder:
            for row in known[name](options.keep or Path(folder)):
                print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
