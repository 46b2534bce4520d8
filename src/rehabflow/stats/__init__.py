"""General statistics."""
