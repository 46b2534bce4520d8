# The clinical scales across visits and treatments.


rule scales:
    input:
        tables("clinical", "participants"),
    output:
        scales=f"{STUDY}/tables/scales.tsv",
        scale_tests=f"{STUDY}/tables/scale_tests.tsv",
        trial_effects=f"{STUDY}/tables/trial_effects.tsv",
        notes=f"{STEPS}/scales_notes.tsv",
    log:
        f"{LOGS}/scales.log",
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        scales=of_study(lambda study: study.scales),
        visits=section("visits"),
        periods=section("crossover_periods"),
    script:
        "../../scripts/scales.py"
