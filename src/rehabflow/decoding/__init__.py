"""Decoding motor imagery."""
