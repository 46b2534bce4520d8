"""Clinical scales, treatment effects and strength."""
