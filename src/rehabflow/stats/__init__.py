"""Tests and models on tables."""
