"""A job site: parties, survey, attachments, history of events."""
