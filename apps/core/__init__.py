"""Plumbing that every Django app shares: refusals, the API's conventions, frozen rows."""
