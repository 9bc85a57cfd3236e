"""The version of this release, and of the JSON that it writes."""

VERSION = "1.3.0"
SCHEMA = 1
