"""A utility's rules and form settings, as dated editions."""
