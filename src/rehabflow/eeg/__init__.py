"""Epochs, ERD/ERS and coherence."""
