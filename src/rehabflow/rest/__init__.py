"""Resting EEG: slowing and asymmetry over the lesion."""
