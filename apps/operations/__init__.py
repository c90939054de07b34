"""Running an installation: serving, first set-up, demo data, backup and restore."""
