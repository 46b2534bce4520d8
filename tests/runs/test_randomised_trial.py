"""A parallel trial from sheets alone, with text that means something to a spreadsheet, Matplotlib or LaTeX."""

import shutil

import numpy as np
import pandas as pd
from figures import assert_figures_fit
from helpers import QUICK, snakemake, tsv, write_files


def test_its_authors_find_their_tables_and_the_export_keeps_their_text(tmp_path):
    rng, ids = np.random.default_rng(0), [f"P{number:02d}" for number in range(24)]
    group, start, sign = np.tile(["+FES $\\x$", "usual"], 12), rng.integers(10, 30, 24), np.repeat(["+", "-"], 12)
    scores = {"fma_ue_pre": start, "fma_ue_post": start + 9 * (group != "usual") + rng.integers(0, 5, 24)}
    study = write_files(
        tmp_path / "rct",
        clinical_csv=pd.DataFrame(
            {"participant_id": ids, "group": group, "mep": sign, "age": 40 + start, **scores}
        ).to_csv(index=False),
        features__change_csv=pd.DataFrame(
            {"participant_id": ids, "a+b": scores["fma_ue_post"] - start + rng.normal(size=24)}
        ).to_csv(index=False),
        study_yaml=(
            "visits: [pre, post]\ntrial: {control: usual}\nprognosis: {covariates: mep}\nscales: {fma_ue: {label:"
            " $\\y$}}"
        ),
    )
    results = snakemake(tmp_path, study, config=QUICK).folder
    page = (results / "report.html").read_text()
    assert "At post, +FES $\\x$ - usual in $\\y$ was" in page and "assumed that the primary visit is post" in page
    assert "crossover" not in page.partition(">Methods</h2>")[2].partition("<h2")[0]
    assert (
        list(tsv(results / "tables/flow.tsv").n) == [12] * 8
        and "usual (n = 12)" in (results / "latex/characteristics.tex").read_text()
    )
    assert_figures_fit(results, study, tmp_path / "figures")
    shutil.copytree(results / "export", tmp_path / "again")
    again = snakemake(tmp_path, tmp_path / "again", targets=["tables/trial_effects.tsv", "features/change.tsv"]).folder
    assert (again / "tables/trial_effects.tsv").read_text() == (results / "tables/trial_effects.tsv").read_text()
    assert list(tsv(again / "tables/participants.tsv").mep) == list(tsv(results / "tables/participants.tsv").mep)
    assert "a+b" in tsv(again / "features/change.tsv")
