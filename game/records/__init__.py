"""The log format, and all that is done with logs short of drawing them."""
