import json
import pickle
from dataclasses import replace
from importlib.util import find_spec

import mne
import numpy as np
import pytest
from helpers import ROOT, as_raw, eeg_run, problems, saved_run, settings
from scipy.io import savemat
from scipy.signal import sosfilt, sosfilt_zi
from sklearn.base import clone
from sklearn.covariance import oas
from sklearn.feature_selection import mutual_info_classif
from sklearn.metrics import cohen_kappa_score, roc_auc_score

from rehabflow.core.errors import Skipped
from rehabflow.core.files import read_json, write_json
from rehabflow.decoding.cohort import transfer_predictions
from rehabflow.decoding.contrasts import Examples, contrast_tasks
from rehabflow.decoding.decoders import make_decoder
from rehabflow.decoding.filter_bank import InnerFold, mutual_information, oas_covariances
from rehabflow.decoding.folds import fold_numbers, predict_splits, splits
from rehabflow.decoding.online import OnlineDecoder
from rehabflow.decoding.participant import ParticipantDecoding
from rehabflow.decoding.replay import decisions
from rehabflow.decoding.scores import score_sessions
from rehabflow.eeg.epochs import make_session
from rehabflow.stats.chance import chance_limit

OWN = settings(
    decoding={"swarm_particles": 5, "swarm_iterations": 4, "eegnet_epochs": 25, "schemes": ["runs"], "bank_filters": 2}
).decoding
NEEDS_TORCH = pytest.mark.skipif(not find_spec("torch"), reason="needs the optional PyTorch")
DECODERS = [
    "csp_lda",
    "fbcsp_lda",
    "fbcsp_pso_lda",
    "tangent_lr",
    "transfer",
    pytest.param("eegnet", marks=NEEDS_TORCH),
]


def examples(classes=2, count=60, effect=3.0, seed=0, person="A"):
    """Each class has a 10 Hz rhythm on a channel of its own."""
    rng = np.random.default_rng(seed)
    x, codes = rng.normal(size=(count, 4, 128)), np.arange(count) % classes
    x[np.arange(count), codes] += effect * np.sin(2 * np.pi * 10 * np.arange(128) / 128 + rng.uniform(0, 7, (count, 1)))
    files = np.repeat(["a", "b"], count // 2)
    return Examples(
        person, "pre", "all_classes", x, np.array(list("lrft"))[codes], files, np.arange(count), tuple("wxyz"), 128
    )


def held_out(name, own):
    return predict_splits(make_decoder(name, 128, OWN, 1), splits(own, None, "runs", OWN, 1), own.x, own.x).assign(
        decoder=name, scheme="runs"
    )


@pytest.mark.parametrize("classes", [2, 3])
@pytest.mark.parametrize("name", DECODERS)
def test_a_planted_rhythm_is_decoded(name, classes):
    assert score_sessions(held_out(name, examples(classes, 120 if name == "eegnet" else 60))).auc[0] > 0.9


@pytest.mark.parametrize("name", DECODERS)
def test_shuffled_labels_give_chance(name):
    own = examples(count=300)
    scores = score_sessions(held_out(name, replace(own, y=np.random.default_rng(1).permutation(own.y)))).iloc[0]
    assert abs(scores.auc - 0.5) < 0.1 and abs(scores.accuracy - 0.5) < 0.085  # three standard errors


@pytest.mark.parametrize("name", DECODERS)
def test_held_out_trials_cannot_change_a_fitted_model(name):
    own = examples(count=32)
    x, y = own.x.copy(), own.y.copy()
    x[1:16], y[1:16] = 100 * np.random.default_rng(2).normal(size=x[1:16].shape) + 7, y[1:16][::-1]
    before, after = (held_out(name, data).iloc[0] for data in (own, replace(own, x=x, y=y)))
    assert before.p_l == pytest.approx(after.p_l, abs=1e-6) and 0 < before.p_l + before.p_r < 1.001


def test_decoders_are_ordinary_seeded_estimators():
    own = examples()
    decoder = make_decoder("fbcsp_pso_lda", 128, OWN, 1)
    first, second = (clone(decoder).fit(own.x, own.y) for _ in range(2))
    assert pickle.dumps(first[-1].mask_) == pickle.dumps(second[-1].mask_) and 0 < first[-1].mask_.sum() < 12
    assert first.score(own.x, own.y) > 0.9


def test_the_swarm_finds_a_known_optimum():
    swarm = make_decoder("fbcsp_pso_lda", 128, settings().decoding, 1)[-1]
    target = np.arange(16) % 3 == 0
    assert (swarm._search(lambda mask: np.sum(mask != target), 16) != target).sum() <= 1


def test_shrinkage_and_mutual_information_match_scikit_learn():
    x = np.random.default_rng(0).normal(size=(3, 4, 60)) * np.array([[1], [2], [3], [9]])
    np.testing.assert_allclose(oas_covariances(x), [oas(trial.T)[0] for trial in x])
    y = np.arange(1500) % 3
    features = np.random.default_rng(0).normal(size=(1500, 3)) + np.outer(y, [0, 0.5, 1])
    np.testing.assert_allclose(
        mutual_information(features, y) * np.log(2), mutual_info_classif(features, y, random_state=0), atol=0.04
    )


def test_the_inner_lda_is_scikit_learns():
    x, y = np.random.default_rng(0).normal(size=(200, 5)), np.arange(200) % 3
    fold = InnerFold(x[:40], y[:40], x[40:], y[40:])
    assert fold.error(np.ones(5, bool)) == pytest.approx(1 - fold.lda.score(x[40:], y[40:]))


def test_transfer_helps_a_person_with_few_trials_and_never_sees_their_test_trials():
    def covariances(own):
        return replace(own, x=oas_covariances(own.x * np.random.default_rng(len(own.y)).uniform(0.5, 2, (4, 1))))

    target, others = (
        covariances(examples(count=120, effect=0.45)),
        [covariances(examples(count=200 + 2 * i, effect=0.45, seed=i, person=str(i))) for i in (1, 2)],
    )
    target = replace(target, files=np.repeat(["a", "b"], [114, 6]))
    pooled = transfer_predictions([target, *others], OWN, 1)[0][0].query("fold == 1")
    alone = predict_splits(
        make_decoder("tangent_lr", 128, OWN, 1)[1:], splits(target, None, "runs", OWN, 1), target.x, target.x
    ).query("fold == 1")
    assert roc_auc_score(pooled.truth, pooled.p_r) > roc_auc_score(alone.truth, alone.p_r) + 0.02
    changed = replace(target, x=target.x * np.r_[1, np.full(113, 9), np.ones(6)][:, None, None])
    assert transfer_predictions([changed, *others], OWN, 1)[0][0].p_r[0] == pooled.p_r[0]


def test_folds_keep_runs_blocks_and_trials_together():
    own = replace(examples(count=40), trials=np.arange(40) // 2)
    assert list(fold_numbers(own, "runs", 5, 0)) == [0] * 20 + [1] * 20
    assert list(fold_numbers(replace(own, files=np.repeat("a", 40)), "runs", 5, 0)) == list(np.arange(40) // 8)
    shuffled = fold_numbers(own, "shuffled", 5, 0)
    assert list(shuffled[::2]) == list(shuffled[1::2]) and list(np.bincount(shuffled)) == [8] * 5


def test_runs_of_one_class_each_are_held_out_in_pairs():
    own = examples(count=40)
    blocked = replace(own, files=np.char.add(own.files, own.y))
    assert list(fold_numbers(blocked, "runs", 5, 0)) == [0] * 20 + [1] * 20
    with pytest.raises(Skipped, match="single class"):
        splits(replace(own, files=np.repeat("a", 40), y=np.sort(own.y)), None, "runs", OWN, 1)


def test_cues_to_rest_are_not_the_task():
    eeg = settings(eeg={"events": {"right": ["T2"], "rest": ["T0"]}}).eeg
    assert contrast_tasks(None, eeg, OWN) == {"task_vs_rest": ["right"], "all_classes": ["right", "rest"]}


def test_a_label_of_two_tasks_is_refused(tmp_path):
    assert "several tasks have the label T1" in problems(
        tmp_path,
        participants_tsv="participant_id;A",
        recordings_tsv="participant_id|session|modality|path;A|s|eeg|a.edf",
        a_edf=b"",
        study_yaml="analyses: decoding\neeg: {events: {task: [T1], left: [T1], right: [T2]}}",
    )


def test_scores_match_scikit_learn_and_the_binomial():
    table = held_out("csp_lda", examples(3, effect=0.4))
    scores = score_sessions(table).iloc[0]
    areas = [
        roc_auc_score(fold.truth, fold[["p_f", "p_l", "p_r"]], multi_class="ovr") for _, fold in table.groupby("fold")
    ]
    assert (scores.auc, scores.kappa) == pytest.approx(
        (np.mean(areas), cohen_kappa_score(table.truth, table.predicted))
    )
    assert [chance_limit(40, 0.5), chance_limit(100, 0.5), chance_limit(100, 0.25)] == [0.625, 0.58, 0.32]


def decode(tmp_path, raws, events=None, **decoding):
    own = settings(eeg={"events": events or {"task": ["move"]}}, decoding={"decoders": ["csp_lda"]} | decoding)
    results = ParticipantDecoding("left", own.eeg, own.decoding, 1)
    for number, raw in enumerate(raws):
        results.add_session([replace(saved_run(raw, tmp_path / f"{number}_raw.fif"), session=f"s{number}")])
    results.decode()
    return results


@pytest.fixture(scope="module")
def decoded(tmp_path_factory):
    return decode(tmp_path_factory.mktemp("decoded"), [as_raw(*eeg_run(30, seed, mu_AH=-0.85)) for seed in (0, 1)])


def test_sessions_patterns_maps_and_replay_find_the_planted_erd(decoded):
    scores = score_sessions(decoded.table("predictions"))
    assert list(zip(scores.session, scores.scheme, strict=True)) == [
        ("s0", "runs"),
        ("s1", "previous_session"),
        ("s1", "runs"),
    ]
    assert scores.above_chance.all() and {*scores.n_trials} == {30}
    assert "C_AH" in {*decoded.table("patterns").query("component <= 2 and weight == 1").place}
    arrays = decoded.arrays()
    assert arrays["maps"][arrays["map_keys"].index(("task", "C_AH"))][2, arrays["times_s"] > 1].mean() < -0.4
    replay = decoded.table("replay")
    assert replay.detected.min() >= 0.8 and replay.delay_s.between(0.5, 2).all() and replay.active_at_rest.max() < 0.2


def test_replay_is_causal_and_the_export_is_enough_to_run_it(decoded, tmp_path):
    write_json(decoded.exported["s0_task_vs_rest"], tmp_path / "d.json")
    stored, data = read_json(tmp_path / "d.json"), eeg_run(3, 5)[0] + 60_000
    changed = np.hstack([data[:, : 256 * 12], 50 * data[:, 256 * 12 :]])
    before, after = (decisions(stored, own, 0.25)[0] for own in (data, changed))
    assert before[before.index <= 12].equals(after[after.index <= 12]) and before[12.25] != after[12.25]
    filtered = sosfilt(stored["sos"], data, zi=sosfilt_zi(stored["sos"])[:, None] * data[:, :1])[0]
    scores = np.exp(
        stored["weights"] @ np.log((stored["spatial_filters"] @ filtered[:, 256 * 9 : 256 * 10]).var(axis=1))
        + stored["intercepts"]
    )
    assert before[10.0] == pytest.approx(scores[1] / scores.sum())


def test_decoder_format_version_1_still_opens():
    decoder = OnlineDecoder(json.loads((ROOT / "tests/data/decoder_v1.json").read_text()))
    assert decoder.push(np.array([[2.0, -2], [0, 0]])) is None
    assert decoder.push(np.array([[2.0, -2], [0, 0]])) == pytest.approx([0.2, 0.8])


@pytest.mark.parametrize(
    ("trials", "channels", "events", "reason"),
    [
        (4, 11, None, "too few trials (4 of rest, 4 of task"),
        (8, 10, None, "the channel P4 is missing"),
        (8, 11, {"left": ["x"], "right": ["move"]}, "single class"),
    ],
)
def test_a_contrast_that_cannot_be_decoded_is_skipped(tmp_path, trials, channels, events, reason):
    data, names, cues_s = eeg_run(trials)
    results = decode(tmp_path, [as_raw(data[:channels], names[:channels], cues_s)], events)
    assert reason in results.notes[-1].reason and {*results.table("predictions").contrast} == (
        {"task_vs_rest"} if events else set()
    )


def test_eegnet_without_pytorch_gives_the_install_command(tmp_path, monkeypatch):
    monkeypatch.setattr("rehabflow.decoding.checks.find_spec", lambda name: None)
    files = {
        "participants_tsv": "participant_id;A",
        "recordings_tsv": "participant_id|session|modality|path;A|s|eeg|a.edf",
        "a_edf": b"",
    }
    assert "pip install torch" in problems(
        tmp_path, **files, study_yaml="analyses: decoding\ndecoding: {decoders: eegnet}"
    )


def competition_raw(names, cues):
    data = np.random.default_rng(0).normal(0, 10, (len(names), 250 * 70))
    raw = as_raw(data, names, [], rate_hz=250)
    return raw.set_annotations(mne.Annotations([*(5 + 8 * np.arange(8)), 3 + 8 * 2], 0, [*cues, "1023"]))


def test_preset_2a_names_channels_and_reads_labels_and_rejections(tmp_path):
    numbered = iter(range(17))
    names = [
        f"EEG-{ {0: 'Fz', 7: 'C3', 9: 'Cz', 11: 'C4', 19: 'Pz'}.get(index) or next(numbered) }" for index in range(22)
    ]
    savemat(tmp_path / "labels.mat", {"classlabel": [[4], [3], [2], [1]] * 2})
    run = saved_run(
        competition_raw([*names, "EOG-left", "EOG-central", "EOG-right"], ["783"] * 8), tmp_path / "a_raw.fif"
    )
    own = settings(preset="bci_iv_2a").eeg
    session, notes = make_session([replace(run, labels=tmp_path / "labels.mat")], own.events, "left", own)
    assert len(session.good_channels) == 22 and [note.item for note in notes] == ["trials 3"]
    assert session.tasks == ["tongue", "feet", "left", "tongue", "feet", "right", "left"]
    assert "Name their label file" in make_session([run], own.events, "left", own)[1][0].reason


def test_preset_2b_has_no_average_reference(tmp_path):
    run = saved_run(
        competition_raw(["EEG:C3", "EEG:Cz", "EEG:C4", "EOG:ch01"], ["769", "770"] * 4), tmp_path / "a_raw.fif"
    )
    own = settings(preset="bci_iv_2b").eeg
    session, _ = make_session([run], own.events, "left", own)
    assert np.linalg.matrix_rank(session.data_uv[0]) == 3 and len(session.tasks) == 7
    assert settings(preset="openbci_cyton").eeg.rename["EXG Channel 2"] == "C3"
