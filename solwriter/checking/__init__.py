"""Checks a hand derivation: text → passages → statements → verdicts → report.

Every line is evaluated at the true solution, for a few sample values of the symbols. So any true line passes,
whatever its form. The methods' traces are used only to explain a false one.
"""
