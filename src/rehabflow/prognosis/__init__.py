"""Predicting a new patient's gain from the first visit."""
