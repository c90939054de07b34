from django.db import migrations, models

# The table of Django's database cache, as `createcachetable` makes it.
CACHE_TABLE = """
CREATE TABLE IF NOT EXISTS core_cache (
    cache_key varchar(255) PRIMARY KEY,
    value text NOT NULL,
    expires timestamp with time zone NOT NULL
);
CREATE INDEX IF NOT EXISTS core_cache_expires ON core_cache (expires);
"""


class Migration(migrations.Migration):
    initial = True
    operations = [
        migrations.RunSQL(CACHE_TABLE, "DROP TABLE core_cache"),
        migrations.CreateModel(
            name="RateCounter",
            fields=[
                ("key", models.TextField(primary_key=True, serialize=False)),
                ("minute", models.BigIntegerField()),
                ("calls", models.IntegerField()),
            ],
        ),
        migrations.RunSQL("ALTER TABLE core_ratecounter SET UNLOGGED", migrations.RunSQL.noop),
    ]
