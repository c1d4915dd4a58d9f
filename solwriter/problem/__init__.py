"""The beam problem and how it is read from a file."""
