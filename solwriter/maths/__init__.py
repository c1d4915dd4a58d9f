"""Exact values, the term trees that print them, and the parser that reads them."""
