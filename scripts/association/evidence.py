"""Hypotheses, omnibus tests and named features, with the checks on each finding."""

from rehabflow.association.columns import EVIDENCE_COLUMNS
from rehabflow.association.doubts import examine
from rehabflow.association.evidence import Cohort, evidence_table
from rehabflow.association.outliers import with_ranked_check
from rehabflow.stats.outcomes import gains
from rehabflow.study.model import MATRIX_TABLES
from rehabflow.tables import read_named, write_table

tables, params = read_named(snakemake.input), snakemake.params
matrices = {
    matrix: tables[name].set_index("participant_id") for matrix, name in MATRIX_TABLES.items() if name in tables
}
outcomes = {
    (matrix, scale): gains(tables["clinical"], tables["participants"], scale, params.visits, matrix, params.periods)
    for matrix in matrices
    for scale in params.outcomes
}
cohort = Cohort(
    tables["participants"].set_index("participant_id"),
    matrices,
    outcomes,
    params.settings,
    params.seed,
    params.catalogue,
)
evidence, warnings = with_ranked_check(cohort, evidence_table(cohort, params.hypotheses), params.hypotheses)
write_table(evidence, snakemake.output.evidence, EVIDENCE_COLUMNS)
details = examine(cohort, evidence, params.days, params.hypotheses)
details.notes = [*cohort.notes, *warnings]
details.write(snakemake.output, EVIDENCE_COLUMNS)
