"""One participant's trials and sweeps, for the review page."""

from rehabflow.core.files import write_text
from rehabflow.report.review import participant_script

params = snakemake.params
script = participant_script(params.runs, params.modules, params.affected, params.drop_shares, params.settings)
write_text(script, snakemake.output.script)
