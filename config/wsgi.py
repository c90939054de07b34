import gc
import os

from django.core.wsgi import get_wsgi_application
from django.urls import reverse

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
application = get_wsgi_application()

# Import every view now, not in the first request, and spare the collector what lives for ever.
reverse("home")
gc.freeze()
# A result is thousands of small records, and none of them is garbage until the request ends.
gc.set_threshold(20_000)
