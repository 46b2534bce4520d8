# The clinical scales across visits and treatments, and strength.


scored_scales = of_study(lambda study: study.scales, "the scales that have scores")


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
        scales=scored_scales,
        visits=setting("visits"),
        periods=setting("crossover_periods"),
        trial=setting("trial"),
    script:
        stamped("clinical/scales.py")


rule arms:
    input:
        tables("clinical", "participants", "trial_effects"),
    output:
        arms=f"{STUDY}/tables/arms.tsv",
        responders=f"{STUDY}/tables/responders.tsv",
        characteristics=f"{STUDY}/tables/characteristics.tsv",
        flow=f"{STUDY}/tables/flow.tsv",
    resources:
        **SMALL,
    params:
        scales=scored_scales,
        all_scales=setting("scales"),
        characteristics=of_study(lambda study: study.characteristics, "the participants sheet"),
        visits=setting("visits"),
        outcomes=setting("outcomes"),
        periods=setting("crossover_periods"),
        trial=setting("trial"),
    script:
        stamped("clinical/arms.py")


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
