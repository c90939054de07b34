from config.catalogs import compile_stale_catalogs
from config.paths import CODE_DIR
from config.settings import *  # noqa: F403

compile_stale_catalogs(CODE_DIR)

SECRET_KEY = "only-for-tests"
PUBLIC_URL = "http://testserver"
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = SECURE_SSL_REDIRECT = False
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Look files up on demand, instead of listing them for every test client.
WHITENOISE_AUTOREFRESH = True
