"""A laboratory's own functions."""

import numpy as np
import pytest
from helpers import problems, settings, write_files

from rehabflow.core.errors import StudyError
from rehabflow.eeg.session import Session
from rehabflow.plugins.participant import measure_sessions

HEAD = 'from rehabflow.measures import eeg_measure\n\n@eeg_measure(label="Level", unit="µV")\n'
LEVEL = 'def level(epochs):\n    return 1e6 * epochs.get_data("C_AH", tmin=0, tmax=1).mean()\n'


def with_code(folder, code):
    return settings(plugins=str(write_files(folder, mine_py=code) / "mine.py"))


def session(name="pre", bad=False, unclean=1):
    """C_AH is 2 µV in the task of the clean trials, and far from that anywhere else."""
    data = np.full((10, 2, 200), 50.0)
    data[unclean:, 0, 100:] = np.nan if bad else 2
    data[:, 0] *= np.nan if bad else 1
    causes = ["muscle"] * unclean + [""] * (10 - unclean)
    return Session(
        "P1", name, data, 100, -1, ["C4", "C3"], ["C_AH", "C_UH"], ["a"] * 10, [*range(10)], ["task"] * 10, causes
    )


def measure(folder, code, *sessions):
    chosen = with_code(folder, code)
    return measure_sessions(sessions, chosen.functions, ["pre", "post"], chosen.eeg, 0)


def test_a_function_gets_the_clean_trials_by_site_and_its_own_copy(tmp_path):
    spoiler = "def first(epochs):\n    epochs.apply_function(lambda x: 0 * x)\n    return len(epochs)\n\n"
    results = measure(tmp_path, HEAD + spoiler + HEAD + LEVEL, session("post", unclean=2), session())
    assert results.table("table").value.tolist() == pytest.approx([8, 2, 9, 2]) and not results.notes
    halves = results.table("halves").query("feature == 'first'")
    assert len(halves) == 20 and {*(halves.one + halves.other)} == {9}  # of the first visit


def test_a_bad_channel_or_few_trials_give_no_value_and_say_why(tmp_path):
    results = measure(tmp_path, HEAD + LEVEL, session(bad=True), session("post", unclean=6))
    assert results.table("table").value.isna().all()
    assert [note.reason.code for note in results.notes] == ["plugins.bad_channels", "plugins.few_clean"]


@pytest.mark.parametrize(
    ("code", "text"),
    [
        (HEAD + "def level(epochs):\n    return 1 / 0\n", "line 5: level, in pre of P1, failed .ZeroDivisionError"),
        (HEAD + "def level(epochs):\n    return [1, 2]\n", "gave 2 values"),
        (HEAD + "def level(epochs):\n    pass\n", "gave None"),
        (HEAD + "def level(epochs:\n", "line 4: it cannot be run .SyntaxError"),
        (LEVEL, "defines no measure"),
        (HEAD + "def grip(epochs):\n    return 1\n", "built-in measure"),
        (HEAD + "def arat(epochs):\n    return 1\n", "a scale"),
    ],
)
def test_faulty_code_is_refused_by_its_line(tmp_path, code, text):
    with pytest.raises(StudyError, match=text):
        measure(tmp_path, code, session())


def test_a_study_folder_runs_nothing(tmp_path):
    trap = f"open({str(tmp_path / 'ran')!r}, 'w')"
    files = {"mine_py": trap, "participants_tsv": "participant_id;A", "study_yaml": f"plugins: {tmp_path / 'mine.py'}"}
    assert "--config plugins=FILE" in problems(tmp_path, **files) and not (tmp_path / "ran").exists()
