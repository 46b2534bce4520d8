import pandas as pd

from rehabflow.clinical.strength import strength_table


def test_strength_is_the_mean_of_repeats(defaults):
    clinical = pd.DataFrame(
        {
            "participant_id": ["A", "B", "C"],
            "visit": "pre",
            "grip_1": [10, 6, None],
            "grip_2": [11, 10, None],
            "grip": [None, None, 7],
        }
    )
    table, notes = strength_table(clinical, defaults.strength)
    assert list(table.force_kgf) == [10.5, 8, 7] and list(table.flagged) == [False, True, False]
    assert [note.participant_id for note in notes] == ["B"]
