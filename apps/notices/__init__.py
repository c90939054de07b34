"""Notices in the app, and mail through the job queue."""
