"""Imagined walking (Angulo Sherman, 2018, chapter 6)."""
