from helpers import write_files

from rehabflow.pipeline.load import load_study


def test_undated_sessions_follow_their_numbers_and_otherwise_the_sheet(tmp_path):
    listed = ["s1", "s10", "retest", "s2", "FES2", "FES1"]
    rows = ";".join(f"A|{name}|eeg|{name}.edf" for name in listed)
    write_files(
        tmp_path,
        participants_tsv="participant_id;A",
        recordings_tsv=f"participant_id|session|modality|path;{rows}",
        study_yaml="analyses: [decoding]",
        **{f"{name}_edf": b"" for name in listed},
    )
    ordered = [runs[0].session for runs in load_study(tmp_path).sessions_in_order("A", "decoding")]
    assert ordered == ["s1", "s2", "retest", "s10", "FES1", "FES2"]
