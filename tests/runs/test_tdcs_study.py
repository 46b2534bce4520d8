import pytest
from training import run_study


def test_tdcs(tmp_path):
    tables, _ = run_study(tmp_path, "tdcs")
    assert tables["doses"].query("favourable")[["task", "condition"]].to_numpy().tolist() == [["hand", "D3"]]
    assert tuple(tables["ers_group"].sort_values("estimate").iloc[0][["task", "condition", "channel", "band"]]) == (
        "hand",
        "D3",
        "C3",
        "mu",
    )
    assert (tables["accuracy"].accuracy_thesis - tables["accuracy"].accuracy).mean() > 2
    assert tables["accuracy"].current_ua.max() == pytest.approx(188, abs=1)
    gain = tables["gains"].query("task == 'hand' and condition == 'D3'").gain_thesis.mean()
    published = (tmp_path / "results/tdcs/report.html").read_text().partition("By the published rule")[2]
    assert f"D3 for hand, {gain:+.1f} points" in published[:300] and tables["field"].montage.nunique() == 4
