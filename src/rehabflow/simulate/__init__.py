"""Simulated studies with known answers, written as ordinary study folders. No analysis imports this."""
