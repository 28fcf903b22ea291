"""Moving packs between this computer and a stick or a box."""
