"""The example passes as functions, with a bug planted if one is given."""

import re

from tests.support.files import EXAMPLES

ALLOCATOR = "linear_scan.py", "to_kanga"
LOWERING = "plain_lowering.py", "to_spiglet"
LIVENESS = "plain_liveness.py", "table"


def built(example, old="", new=""):
    file, function = example
    text = (EXAMPLES / file).read_text()
    assert old in text
    namespace = {"__name__": "planted"}
    exec(text.replace(old, new, 1), namespace)
    return namespace[function]


def statements(text):
    return len(re.findall(r"\b(?:MOVE|PRINT|NOOP|C?JUMP|HLOAD|HSTORE|ERROR)\b", text))
