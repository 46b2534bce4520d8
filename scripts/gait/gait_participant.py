"""The map and the detector of one participant."""

from rehabflow.core.arrays import write_arrays
from rehabflow.gait.columns import GAIT_COLUMNS
from rehabflow.gait.participant import MAP_HZ, ParticipantGait

params = snakemake.params
results = ParticipantGait(params.details, params.eeg, params.settings)
results.analyse(params.sessions)
results.write(snakemake.output, GAIT_COLUMNS)
who = {"participant_id": snakemake.wildcards.participant, "channel": params.settings.map_channel}
write_arrays(snakemake.output.arrays, **who, hertz=MAP_HZ, times_s=results.times_s, maps=results.maps)
