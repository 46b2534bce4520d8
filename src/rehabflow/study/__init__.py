"""A study folder: its sheets, and the settings that all topics share."""
