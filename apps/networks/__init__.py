"""Editing a project's design: drafts, import and export, the diagram."""
