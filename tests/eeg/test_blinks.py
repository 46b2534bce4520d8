import numpy as np
import pytest
from helpers import as_raw, saved_run, settings
from scipy import signal

from rehabflow.eeg.epochs import open_signals
from rehabflow.simulate import head
from rehabflow.simulate.training import PLACES


def test_blinks_are_removed_and_the_rest_is_kept(tmp_path):
    places, rng = (
        {name: PLACES[name] for name in ("Fp1", "Fp2", "F3", "Fz", "F4", "C3", "Cz", "C4")},
        np.random.default_rng(0),
    )
    times_s = np.arange(250 * 100) / 250
    brain = head.mix(head.background(places), np.zeros(len(times_s)), 250, rng)
    blinks = np.outer(
        head.spread_from((0, 1.1), places, 0.5),
        sum(150 * np.exp(-(((times_s - at) / 0.08) ** 2)) for at in np.arange(2, 98, 4.3)),
    )
    own = settings(eeg={"channels": list(places)[2:], "remove_blinks": True}).eeg

    def left(data, name, **fields):
        run = saved_run(as_raw(data, places, [20, 50], 250), tmp_path / f"{name}_raw.fif", **fields)
        (cleaned,), _ = open_signals([run], {"task": ["move"]}, own)
        assert cleaned.channels == list(places)[2:]
        return signal.sosfiltfilt(
            signal.butter(4, 2, "highpass", fs=250, output="sos"), cleaned.data_uv - brain[2:]
        ).var(), len(cleaned.blink_components)

    automatic, overruled = left(brain + blinks, "a"), left(brain + blinks, "b", blink_components=())
    assert automatic[0] < 0.15 * overruled[0] and (automatic[1], overruled[1]) == (1, 0)
    assert left(brain, "c") == pytest.approx((0, 0), abs=1e-9)
