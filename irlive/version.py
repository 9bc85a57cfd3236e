"""The release, and the version of the JSON that it writes."""

VERSION = "1.0.0"
SCHEMA = 1
