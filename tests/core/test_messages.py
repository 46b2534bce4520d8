import pickle
from gettext import NullTranslations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rehabflow.core.language import say, say_n, speaking
from rehabflow.core.messages import Message, Phrase
from rehabflow.core.notes import Note
from rehabflow.tables import notes_in, read_table, write_notes

FLAT = Phrase("test.flat", "{channel} (flat for {seconds:g} s)")
TRIALS = Phrase("test.trials", ("{n} trial", "{n} trials"))
BAD = Message("test.bad", "In {file}, these are bad: {channels:2}.", "See {setting}.")


class Shouting(NullTranslations):
    def gettext(self, text):
        return {BAD.text: "BAD {channels:2} IN {file}.", FLAT.text: "FLAT {channel}"}.get(text, text)


def bad(file="a.edf"):
    channels = [FLAT(channel=name, seconds=np.float32(2.5)) for name in ("C3", "C4", "Cz")]
    return BAD(file=file, channels=channels, setting="eeg.channels")


def test_a_message_reads_as_its_english_sentence_and_remedy():
    assert bad() == "In a.edf, these are bad: C3 (flat for 2.5 s), C4 (flat for 2.5 s) and 1 more. See eeg.channels."
    assert bad().is_a(BAD) and not bad().is_a(FLAT)
    assert pickle.loads(pickle.dumps(bad())).fields == bad().fields


def test_a_stored_note_is_said_again_in_another_language(tmp_path):
    with speaking(Shouting()):
        write_notes([Note("P1", None, TRIALS(n=3), bad(), "warning")], tmp_path / "notes.tsv")
        table = read_table(tmp_path / "notes.tsv")
        (note,) = notes_in(table)
        assert note.reason.sentence() == "BAD FLAT C3, FLAT C4 and 1 more IN a.edf."
    assert table.loc[0, ["item", "code", "remedy"]].tolist() == ["3 trials", "test.bad", "See eeg.channels."]
    assert table.reason[0] == bad() and note.item.is_a(TRIALS) and note.session is None


@given(st.text())
def test_a_users_text_stays_text(text):
    assert say("<{name}>", name=text) == f"<{text}>"
    note = Note("P1", "pre", "file", bad(text), "recording")
    assert Note.from_row(note.as_row(), "recording") == note


def test_counts_choose_their_form():
    assert [say_n("{n} day", "{n} days", n) for n in (0, 1, 2.0)] == ["0 days", "1 day", "2 days"]


def test_a_code_has_one_meaning():
    with pytest.raises(ValueError, match="test.flat"):
        Phrase("test.flat", "something else")
