"""Rechecking a built site from its files alone. It shares no mathematics with the build."""
