import pytest
from training import run_study


def test_feedback(tmp_path):
    tables, planted = run_study(tmp_path, "feedback")
    choice = tables["choice"].merge(planted)
    assert {*choice.channel} == {"C3"} and ((choice.frequency_hz - choice.peak_hz).abs() <= 1).mean() >= 0.9
    tests = tables["group"].set_index(["measure", "condition"]).sort_index()
    learning = tests.loc["accuracy_slope"]
    assert (
        pytest.approx(28 / 3, abs=1.5) == learning.estimate.FES
        and learning.q.FES < 0.05
        and abs(learning.estimate.V) < 1.5
    )
    assert tables["tests"].query("factor == 'session'").groupby("condition").rises.sum().to_dict() == {"FES": 5, "V": 0}
    assert tests.loc["coherence_slope"].query("q < 0.05 and estimate > 0").pair.to_dict() == {"FES": "Cz-P3"}
    assert tables["trends"].query("rises and pair == 'Cz-P3'").condition.tolist() == ["FES"] * 5
    replayed = tables["runs"].query("condition == 'FES'").groupby("step").replayed.mean()
    assert replayed[4] > replayed[1] + 5 and replayed[1] > 60
