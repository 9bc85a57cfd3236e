"""Random sentences of the grammars in grammar/."""

import re

from tests.support.files import ROOT

_TOKEN = re.compile(r'"[^"]*"|\?[^?]*\?|\w+|[=|,;(){}\[\]]')
_BRACKETS = {"(": ")", "[": "]", "{": "}"}


def read_grammar(name):
    text = re.sub(r"(?s)\(\*.*?\*\)", "", (ROOT / "grammar" / f"{name}.ebnf").read_text())
    tokens, rules = _TOKEN.findall(text)[::-1], {}

    def alternatives(closer):
        choices = [[]]
        while (token := tokens.pop()) != closer:
            if token == "|":
                choices.append([])
            elif token != ",":
                is_group = token in _BRACKETS
                choices[-1].append((token, alternatives(_BRACKETS[token])) if is_group else token)
        return choices

    while tokens:
        head, _ = tokens.pop(), tokens.pop()
        rules[head] = alternatives(";")
    return rules


def sentence(rules, rng, described, start="file"):
    """A list of words. `described` makes the text of each rule that is described in prose."""

    def expand(choices, depth):
        for item in rng.choice(choices) if depth < 9 else choices[0]:
            if isinstance(item, tuple):
                repeats = {"(": 1, "[": rng.randint(0, 1), "{": rng.randint(0, 3) * (depth < 9)}
                for _ in range(repeats[item[0]]):
                    yield from expand(item[1], depth + 1)
            elif item[0] == '"':
                yield item[1:-1]
            elif str(rules[item][0][0])[0] == "?":
                yield described[item]()
            else:
                yield from expand(rules[item], depth + 1)

    return list(expand([[start]], 0))


def ir_sentence(dialect, rng):
    """Grammatical, but its labels are anything."""
    described = {
        "number": lambda: str(rng.choice([0, 1, 7, 42])),
        "ordinal": lambda: str(rng.randint(1, 3)),
        "negative": lambda: "-5",
        "label": lambda: rng.choice([f"L{rng.randrange(10**6)}", "end", "$x_1", "TOP", "метка"]),
    }
    return sentence(read_grammar(dialect), rng, described)


def mutated(words, rng):
    junk = [
        "",
        "(",
        "]",
        "/*",
        "*/",
        "//",
        "\n",
        "-",
        "9" * 30,
        "\0",
        "é",
        "€",
        "END",
        "TEMP",
        "->",
    ]
    words = list(words)
    for _ in range(rng.randrange(4)):
        at = rng.randrange(len(words) + 1)
        new = rng.choice(
            [rng.choice(junk), rng.choice(words or junk), rng.choice(words or junk).lower()]
        )
        words[at : at + rng.randint(0, 1)] = [new]
    return words
