"""Submissions, comments, decisions, sealed PDFs, verification."""
