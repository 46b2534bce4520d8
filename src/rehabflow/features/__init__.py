"""A row of features for each participant, slopes over therapy, and their correlations."""
