# The clinical scales across visits and treatments, and strength.


rule scales:
    input:
        tables("clinical", "participants"),
    output:
        scales=f"{STUDY}/tables/scales.tsv",
        scale_tests=f"{STUDY}/tables/scale_tests.tsv",
        trial_effects=f"{STUDY}/tables/trial_effects.tsv",
        notes=f"{STEPS}/scales_notes.tsv",
    resources:
        **SMALL,
    params:
        scales=of_study(lambda study: study.scales, "the scales that have scores"),
        visits=setting("visits"),
        periods=setting("crossover_periods"),
    script:
        stamped("clinical/scales.py")


rule strength:
    input:
        tables("clinical"),
    output:
        table=f"{STUDY}/tables/strength.tsv",
        notes=f"{STEPS}/strength_notes.tsv",
    group:
        "tables"
    resources:
        **SMALL,
    params:
        settings=setting("strength"),
    script:
        stamped("clinical/strength.py")
