"""The baseline, change and slope matrices."""
