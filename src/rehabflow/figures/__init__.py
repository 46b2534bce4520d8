"""Figures, drawn only from tables."""
