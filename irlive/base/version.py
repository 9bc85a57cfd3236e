"""The version of this release, and of the JSON that it writes."""

VERSION = "2.0.0"
SCHEMA = 1
