"""Constructions and measures. Nothing here reads or writes a file."""
