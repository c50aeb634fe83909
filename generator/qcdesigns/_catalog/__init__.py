"""Labels, the registry, and the designs and records that it names."""
