"""The columns of the tables of MEPs."""

from rehabflow.core.columns import Column

MEP_COLUMNS: dict[str, Column] = {
    "hemisphere": ("Stimulated side", None),
    "sweep": ("Sweep, counted from 1 in file order through the session's files", None),
    "present": ("Whether there is a MEP", None),
    "kept": ("Whether the sweep enters the average", None),
    "active": ("Whether the muscle was active before the pulse", None),
    "amplitude_uv": ("Peak-to-peak amplitude; 0 with no MEP", "µV"),
    "latency_ms": ("Time from the pulse to the MEP", "ms"),
    "area_uv_ms": ("Area of the rectified MEP; 0 with no MEP", "µV·ms"),
    "background_uv": ("RMS just before the pulse", "µV"),
    "n_sweeps": ("Sweeps recorded", "count"),
    "n_present": ("Sweeps with a MEP", "count"),
    "n_kept": ("Sweeps averaged", "count"),
}
KEYS = ["participant_id", "session", "hemisphere", "role"]
MEASURES = ["amplitude_uv", "latency_ms", "area_uv_ms"]
SWEEP_TABLE = [*KEYS, "sweep", "present", "kept", "active", *MEASURES, "background_uv", "file"]
MEP_TABLE = [*KEYS, "present", *MEASURES, "n_sweeps", "n_present", "n_kept"]
