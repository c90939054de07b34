"""Backup and restore.

A backup is a zip of each table's rows as COPY text, with the migrations that made the tables. Unlike
pg_dump's output it does not depend on PostgreSQL's version, its client tools or a superuser, so it
moves between the embedded database and any external one, in either direction.
"""
