"""A laboratory's own function, from raw files to a prediction."""

import io
import json

import numpy as np
import pytest
import yaml
from helpers import QUICK, as_raw, edit, eeg_run, rehabflow, snakemake, tsv, write_files

CODE = """from rehabflow.measures import eeg_measure

@eeg_measure(label="Task amplitude", unit="µV")
def task_rms(epochs):
    return 1e6 * epochs.get_data("C_AH", tmin=1, tmax=4).std()
"""


def test_it_reaches_the_models_the_export_and_predict_and_an_edit_is_seen_at_once(tmp_path):
    data, channels, cues_s = eeg_run()
    gains = np.arange(1, 6)  # each patient's signal is the first's, this many times
    study = write_files(
        tmp_path / "trial",
        study_yaml="visits: [pre, post]\neeg: {events: {task: [move]}}",
        clinical_tsv="participant_id|paretic_hand|arat_pre|arat_post"
        + "".join(f";P{k}|right|9|{9 + k}" for k in gains),
        recordings_tsv="participant_id|session|modality|path" + "".join(f";P{k}|pre|eeg|{k}_raw.fif" for k in gains),
    )
    for gain in gains:
        as_raw(gain * data, channels, cues_s).save(study / f"{gain}_raw.fif", verbose="error")
    write_files(tmp_path, mine_py=CODE)
    config, targets = [*QUICK, "plugins=mine.py"], ["models/prognosis_models.json", "export", "tables/reliability.tsv"]
    results = snakemake(tmp_path, study, config=config, targets=targets).folder
    first = tsv(results / "features/baseline.tsv").task_rms
    assert (first / first[0]).tolist() == pytest.approx(gains, rel=1e-4)
    assert tsv(results / "tables/reliability.tsv").set_index("feature").split_half["task_rms"] > 0.9
    assert yaml.safe_load((results / "export/study.yaml").read_text())["measures"]["task_rms"]["unit"] == "µV"

    # A stranger's models cannot name code, so they are refused until the user does.
    models = json.loads((results / "models/prognosis_models.json").read_text())
    models["study"]["settings"]["plugins"] = str(tmp_path / "mine.py")
    write_files(tmp_path / "theirs", models__prognosis_models_json=json.dumps(models))
    assert "--config plugins=FILE" in rehabflow("predict", "theirs", study, cwd=tmp_path).stderr

    edit(tmp_path / "mine.py", "1e6", "2e6")
    predicted = rehabflow("predict", results, study, "--config", "plugins=mine.py", cwd=tmp_path)
    warnings = tsv(io.StringIO(predicted.stdout)).warnings
    assert "the code of task_rms" in warnings[4] and "outside the training range in task_rms" in warnings[4]
    again = snakemake(tmp_path, study, config=config, targets=["features/baseline.tsv"])
    assert tsv(results / "features/baseline.tsv").task_rms.tolist() == pytest.approx(2 * first)
    assert not {"epochs", "erd"} & {rule for rule, _ in again.jobs}
