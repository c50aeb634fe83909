"""This is the version of the records, listings and results that are written as JSON."""

FORMAT_VERSION = 1
