"""Score and fit every prognosis model of one outcome."""

from rehabflow.core.files import write_json
from rehabflow.prognosis.columns import PROGNOSIS_COLUMNS
from rehabflow.prognosis.inputs import prognostic_features
from rehabflow.prognosis.outcome import prognosis_of
from rehabflow.stats.outcomes import gains
from rehabflow.tables import read_by_participant, read_table, write_notes, write_table

params, name = snakemake.params, snakemake.wildcards.outcome
people, baseline = read_table(snakemake.input.participants), read_by_participant(snakemake.input.get("baseline"))
baseline = baseline[prognostic_features(baseline, params.catalogue)]
outcome = gains(read_table(snakemake.input.clinical), people, name, params.visits)
result = prognosis_of(
    name,
    params.scale,
    outcome,
    people.set_index("participant_id"),
    baseline,
    params.settings,
    params.search,
    params.validation,
    params.seed,
)
for kind, table in result.tables.items():
    write_table(table, snakemake.output[kind], PROGNOSIS_COLUMNS)
write_json({name: result.stored} if result.stored else {}, snakemake.output.models, indent=None)
write_notes(result.notes, snakemake.output.notes)
