# From this folder: Rscript adjusted_mmrm.R. Writes the answers of R's mmrm for the simulated trial beside it.
library(mmrm)
wide <- read.delim("adjusted_mmrm_simulated.tsv")
wide$id <- factor(seq_len(nrow(wide)))
visits <- c("v1", "v2", "v3")
long <- reshape(wide, varying = visits, v.names = "score", timevar = "visit", times = visits, direction = "long")
long$visit <- factor(long$visit)
long$group <- relevel(factor(long$group), "sham")
fit <- mmrm(score ~ 0 + visit / (group + pre + age + sex + log(days_since_stroke)) + us(visit | id), long)
found <- coef(summary(fit))
found <- found[grep("group", rownames(found)), 1:3]
answers <- data.frame(
  visit = substr(rownames(found), 6, 7), arm = sub(".*group", "", rownames(found)),
  estimate = round(found[, 1], 4), se = round(found[, 2], 4), df = round(found[, 3], 2)
)
write.table(answers, "adjusted_mmrm_answers.tsv", sep = "\t", quote = FALSE, row.names = FALSE)
