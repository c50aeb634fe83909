"""Search and complete enumeration. They write the registry; only their commands import them."""
