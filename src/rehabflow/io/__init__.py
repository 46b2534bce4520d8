"""Recordings in any supported format, as arrays in microvolts with labelled events."""
