"""Where test inputs are."""

import json
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
SAMPLES = ROOT / "tests" / "samples"
CASES = ROOT / "tests" / "cases"
FIELD = ROOT.parent / "shared" / "field"
CORPUS = ROOT.parent / "shared" / "corpus"

_MANIFEST = CORPUS / "manifest.json"
ENTRIES = json.loads(_MANIFEST.read_text()) if _MANIFEST.exists() else []
needs_corpus = pytest.mark.skipif(not ENTRIES, reason="the corpus of public IR files is absent")
needs_field = pytest.mark.skipif(not FIELD.exists(), reason="the public course work is absent")


def each_corpus_entry(wanted=lambda entry: True):
    entries = [pytest.param(entry, id=entry["file"]) for entry in ENTRIES if wanted(entry)]
    return pytest.mark.parametrize("entry", entries or [pytest.param(None, marks=needs_corpus)])
