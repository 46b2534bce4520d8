"""Motor imagery after tDCS (Angulo Sherman, 2018, chapter 5)."""
