"""Scripts for those who develop Kyusui. None is part of the installed product."""
