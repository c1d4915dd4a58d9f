"""Figures, each drawn once as a scene of lines, arrows and labels."""
