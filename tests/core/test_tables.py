import json

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rehabflow.core.files import atomic
from rehabflow.tables import read_table, write_table

TEXT = st.text("=+-@'\" \tab07é,;", min_size=1)


@given(st.lists(TEXT, min_size=1, max_size=5))
def test_text_survives_and_never_starts_like_a_formula(tmp_path_factory, texts):
    path = tmp_path_factory.mktemp("t") / "t.tsv"
    write_table(pd.DataFrame({"item": texts, "p": -0.5}), path)
    assert list(read_table(path)["item"]) == texts
    written = pd.read_csv(path, sep="\t", dtype=str, keep_default_na=False)
    assert not written["item"].str.match(r"[=+\-@\t]").any()
    assert {*written.p} == {"-0.5"}


def test_format_and_sidecar(tmp_path):
    frame = pd.DataFrame({"participant_id": ["007", "NA"], "n": [3, None], "kept": [True, False]})
    write_table(frame, tmp_path / "t.tsv", {"kept": ("Kept", None)})
    assert (tmp_path / "t.tsv").read_text() == "participant_id\tn\tkept\n007\t3\ttrue\nNA\tn/a\tfalse\n"
    assert json.loads((tmp_path / "t.json").read_text())["n"]["Units"] == "count"
    pd.testing.assert_frame_equal(read_table(tmp_path / "t.tsv"), frame)


def test_an_unexplained_column_is_refused(tmp_path):
    with pytest.raises(KeyError):
        write_table(pd.DataFrame({"mystery": [1]}), tmp_path / "t.tsv")


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (tmp_path / "a").write_text("old")
    with pytest.raises(RuntimeError), atomic(tmp_path / "a") as scratch:
        scratch.write_text("half")
        raise RuntimeError
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
