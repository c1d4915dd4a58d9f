"""Manuals, handouts and homework: many problems, the same writers."""
