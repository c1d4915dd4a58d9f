"""Maths layout: one safe subset of LaTeX, measured, broken into rows and printed in each format."""
