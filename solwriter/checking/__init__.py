"""Judges a hand derivation line by line."""
