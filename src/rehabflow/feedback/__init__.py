"""Learning a cursor BCI under different kinds of feedback (Angulo Sherman, 2018, chapters 3 and 4)."""
