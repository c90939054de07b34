"""The signing key of an installation that sets no KYUSUI_SECRET_KEY.

It is made once and kept in the database, so every web process on every machine signs alike.
Settings need it before Django starts, hence the plain SQL. Backups leave it out.
"""

import secrets

import psycopg

SECRET_TABLE = "kyusui_secret"


def stored_secret_key(connection: psycopg.Connection) -> str:
    connection.execute("SELECT pg_advisory_xact_lock(hashtext(%s))", [SECRET_TABLE])
    connection.execute(f"CREATE TABLE IF NOT EXISTS {SECRET_TABLE} (secret_key text NOT NULL)")
    if stored := connection.execute(f"SELECT secret_key FROM {SECRET_TABLE}").fetchone():
        return str(stored[0])
    secret_key = secrets.token_urlsafe(50)
    connection.execute(f"INSERT INTO {SECRET_TABLE} VALUES (%s)", [secret_key])
    return secret_key
