from snakemake.utils import min_version

min_version("9.27")


configfile: f"{workflow.basedir}/config.yaml"


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/inputs.smk"
include: "workflow/rules/eeg.smk"
include: "workflow/rules/mep.smk"
include: "workflow/rules/decoding.smk"
include: "workflow/rules/training.smk"
include: "workflow/rules/dyskinesia.smk"
include: "workflow/rules/features.smk"
include: "workflow/rules/clinical.smk"
include: "workflow/rules/association.smk"
include: "workflow/rules/prognosis.smk"
include: "workflow/rules/summary.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/targets.smk"
include: "workflow/rules/cache.smk"


rule all:
    default_target: True
    input:
        in_each_study(plan.products),
        [] if config.get("study") else rules.index.output.page,
