"""Designs and run sheets as files, and other people's files as designs."""
