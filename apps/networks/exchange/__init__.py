"""A project's design in and out: import with a preview, export, blank tables and the list of materials."""
