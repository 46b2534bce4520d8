import numpy as np
import pandas as pd
import pytest
from helpers import run_of, settings
from scipy.io import savemat

from rehabflow.mep.measure import measure_runs
from rehabflow.mep.simulate import mep_wave, write_emg
from rehabflow.pipeline.load import load_study


def measure(path, **tms):
    return measure_runs([run_of(path, "tms", hemisphere="left")], "left", settings(tms=tms).tms)


def cut(tmp_path, amplitudes, rate_hz=3000, before_ms=50, extra=0, speed=1, scale=1, **tms):
    times_ms = np.arange(-before_ms, 200, 1000 / rate_hz)
    rng = np.random.default_rng(0)
    data = np.outer(amplitudes, mep_wave(speed * (times_ms - 23))) + rng.normal(0, 2, (len(amplitudes), len(times_ms)))
    data += extra(times_ms, rng.uniform(0, 6, (len(amplitudes), 1))) if extra else 0
    savemat(tmp_path / "s.mat", {"meps": data.T * scale})
    return measure(tmp_path / "s.mat", **{"sampling_hz": rate_hz, "unit": "uV", "stimulus_s": before_ms / 1000} | tms)


def hum(times_ms, phase):
    return 100 * np.sin(2 * np.pi * 60 * times_ms / 1000 + phase)


def recovery(times_ms, phase):
    return 900 * np.exp(-times_ms.clip(0) / 25) * (times_ms > 0) + 0 * phase


@pytest.mark.parametrize(
    ("rate_hz", "before_ms", "extra"), [(3000, 50, 0), (5000, 100, hum), (1500, 0, hum), (3000, 50, recovery)]
)
def test_onset_recovers_planted_sweeps(tmp_path, rate_hz, before_ms, extra):
    sweeps = cut(tmp_path, [0, 0, 25, 150, 600, 3000], rate_hz, before_ms, extra).sweeps
    assert list(sweeps.present) == [False] * 3 + [True] * 3
    np.testing.assert_allclose(sweeps.amplitude_uv, [0, 0, 0, 150, 600, 3000], rtol=0.02, atol=10)
    np.testing.assert_allclose(sweeps.latency_ms[3:], 23, atol=0.8)
    times_ms = np.linspace(0, 16, 1000)
    assert sweeps.area_uv_ms[5] == pytest.approx(3000 * np.trapezoid(abs(mep_wave(times_ms)), times_ms), rel=0.03)


@pytest.mark.parametrize("amplitude_uv", [0, 200, 1500])
def test_continuous_emg_recovers_the_planted_mean(tmp_path, amplitude_uv):
    write_emg(tmp_path / "e.edf", amplitude_uv, 26, 30, np.random.default_rng(3))
    meps = measure(tmp_path / "e.edf", events="pulse")
    mean = meps.hemispheres.iloc[0]
    assert mean.amplitude_uv == pytest.approx(amplitude_uv, rel=0.05)
    assert mean.latency_ms == pytest.approx(26 if amplitude_uv else np.nan, abs=0.5, nan_ok=True)
    assert meps.sweeps.active.sum() == 2 and not meps.sweeps.kept[meps.sweeps.active].any()


def test_thesis_method_keeps_the_best_twenty(tmp_path):
    meps = cut(tmp_path, np.linspace(300, 900, 30), 1500, 0, speed=2, method="thesis")
    assert meps.sweeps.kept.sum() == 20
    assert meps.hemispheres.latency_ms[0] == pytest.approx(23, abs=2)
    np.testing.assert_allclose(meps.sweeps.amplitude_uv, np.linspace(300, 900, 30), rtol=0.1)


def test_no_mep_under_each_method(tmp_path):
    for method, latency_ms in [("thesis", 50), ("onset", np.nan)]:
        mean = cut(tmp_path, [0] * 8, method=method).hemispheres.iloc[0]
        assert (mean.present, mean.amplitude_uv, mean.area_uv_ms) == (False, 0, 0)
        assert mean.latency_ms == pytest.approx(latency_ms, nan_ok=True)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"scale": 1e-3}, "implausible"),
        ({"unit": "mV"}, "implausible"),
        ({"unit": None}, "no unit"),
        ({"scale": 0}, "flat"),
        ({"variable": "x"}, "meps (750 x 2)"),
        ({"axes": ["sweeps", "samples"]}, "tms.axes"),
    ],
)
def test_an_unusable_file_is_missing_and_never_no_mep(tmp_path, options, reason):
    meps = cut(tmp_path, [500, 800], **options)
    assert meps.hemispheres.empty
    assert [(note.item, note.kind) for note in meps.notes] == [("s.mat", "recording")] and reason in meps.notes[
        0
    ].reason


def test_agrees_with_mepfeatx(reference):
    study = load_study(reference / "studies/mepfeatx")
    both = pd.concat(
        measure_runs(study.runs_of(name, "tms"), "left", study.settings.tms).sweeps.join(
            pd.read_csv(study.folder / f"expected/{name}_features.csv")
        )
        for name in study.recorded("tms")
    )
    assert (both.present == (both.Amplitude > 0)).mean() >= 0.97
    both = both[both.present & (both.Amplitude > 0)]
    late = (both.latency_ms - both.Latency).abs()
    assert (both.amplitude_uv / both.Amplitude - 1).abs().median() <= 0.03
    assert late[both.participant_id == "ID01"].median() <= 0.5 and late.median() <= 1


@pytest.mark.parametrize(("channel", "count"), [("RFDI", 20), ("LFDI", 0)])
def test_real_emg_under_mains_hum(reference, channel, count):
    sweeps = measure(reference / "files/tms/Example Data 1.vhdr", channel=channel, events="Stimulus/S255").sweeps
    assert (len(sweeps), sweeps.present.sum()) == (20, count)
