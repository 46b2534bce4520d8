"""What commit 90a1b30 offered and stored still works. The tests of whole studies check its columns."""

import json
import shutil

import pandas as pd
import pytest
from helpers import ROOT, rehabflow, released, snakemake, tables_in, tsv

from rehabflow.cli import main
from rehabflow.pipeline.configuration import load_settings, merge
from rehabflow.prognosis.stored import read_models


@pytest.fixture
def old(tmp_path):
    """A simulated study `trial`, its `results`, and what they predicted for the patients in `new`."""
    shutil.unpack_archive(ROOT / "tests/data/results_format_1.tar.gz", tmp_path, filter="data")
    return tmp_path


def as_far_as(now, then):
    return {key: as_far_as(now[key], then[key]) for key in then} if isinstance(then, dict) and then else now


def test_its_settings_are_accepted_and_keep_their_defaults(defaults):
    now = defaults.model_dump(mode="json")
    corrected = {"tdcs": {"permutations": 999}, "lfp": {"stray_share": 0.8}}  # the old values gave wrong results
    assert load_settings(overrides=released()["settings"]).lfp.stray_share == 0.05
    for name, then in merge(released()["settings"], corrected).items():
        assert as_far_as(now[name], then) == then, name


def test_its_rules_exist():
    assert {*released()["rules"]} <= {*rehabflow("run", "--list-rules").stdout.split()}


def test_its_models_predict_the_same(old, capsys):
    for model, text in json.loads((old / "predicted.json").read_text()).items():
        (old / "then.tsv").write_text(text)
        assert (
            main(
                [
                    "predict",
                    str(old / "results/trial"),
                    str(old / "new"),
                    "--model",
                    model,
                    "--output",
                    str(old / f"{model}.tsv"),
                ]
            )
            == 0
        )
        then = tsv(old / "then.tsv")
        assert tsv(old / f"{model}.tsv")[then.columns].equals(then), model


def test_its_results_are_taken_over(old):
    results = old / "results/trial"
    (results / "to do.txt").write_text("mine")
    before = {name: tsv(results / name) for name in tables_in(results)}
    assert rehabflow("run", "trial", "models", cwd=old).returncode == 0
    for name, then in before.items():
        now = tsv(results / name)[then.columns]
        now = now[now.model.isin(then.model)].reset_index(drop=True) if "model" in now and len(now) else now
        pd.testing.assert_frame_equal(now.head(len(then)), then, obj=name)
    assert (results / "to do.txt").exists() and not (results / "kept").exists()


def test_a_note_in_one_of_its_folders_is_kept(old):
    (old / "results/trial/export/letter.txt").write_text("mine")
    snakemake(old, old / "trial", targets=["export"])
    assert (old / "results/trial/kept/export/letter.txt").read_text() == "mine"


def test_another_study_cannot_take_its_results(old):
    (old / "site_b").mkdir()
    done = snakemake(old, shutil.move(old / "new", old / "site_b/trial"), ok=False)
    assert "results of other participants: P1" in done.stdout


def test_its_models_get_features_made_by_their_own_rules(old, defaults):
    path = old / "results/trial/models/prognosis_models.json"
    content = json.loads(path.read_text())
    content["study"]["settings"] = {name: released()["settings"][name] for name in ("eeg", "tms")}
    path.write_text(json.dumps(content))
    own = load_settings(overrides=read_models(path)["study"]["settings"])
    assert (own.tms.corrections, own.eeg.dropout_s, own.eeg.noisy_beta_ratio) == (False, None, None)
