"""People, contractors, utilities, roles, and who may see what."""
