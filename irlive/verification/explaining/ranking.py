"""A file's findings in order of harm, with many of a kind folded."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace

from irlive import limits
from irlive.errors import listed
from irlive.verification.explaining.objection import CALLERS_VALUE, Found, Objection

_SHOWN_OF_A_KIND = 3
# What stops every run comes first, then what stops a run that gets there.
_FIRST = ("not-in-dialect", "missing-procedure", "name-clash", "unknown-procedure")
_LAST = ("not-shown", "gave-up")


def by_harm(found: Iterable[Found], ran: Collection[str]) -> list[Found]:
    """`ran` names the procedures that the run of the source enters."""

    def harmlessness(each: Found) -> tuple[bool, ...]:
        code = each.objection.code
        is_callers = each.kind == CALLERS_VALUE
        return (
            bool(each.breach),
            code in _LAST,
            code not in _FIRST,
            is_callers,
            each.procedure not in ran,
        )

    return sorted(found, key=harmlessness)


def folded_in_file(found: list[Found]) -> list[Found]:
    groups = [(each.kind, _SHOWN_OF_A_KIND if each.kind == "wrong-value" else 1) for each in found]
    return _folded(found, groups)


def folded_in_procedures(found: list[Found]) -> list[Found]:
    """Each procedure keeps findings of its own, unless they are all breaches."""
    groups = [
        (each.kind, 1) if each.breach else (f"{each.kind} {each.procedure}", limits.PROOF_FINDINGS)
        for each in found
    ]
    return _folded(found, groups)


def _folded(found: list[Found], groups: list[tuple[str, int]]) -> list[Found]:
    """Each finding has a group, of which so many are shown. The last one shown counts the rest."""
    members = defaultdict(list)
    for index, group in enumerate(groups):
        members[group].append(index)
    shown = {}
    for (_, most), indices in members.items():
        shown.update({index: found[index] for index in indices[:most]})
        last, *rest = (found[index] for index in indices[most - 1 :] or indices[-1:])
        objection = standing_for(last.objection, [each.objection for each in rest])
        shown[indices[:most][-1]] = last._replace(objection=objection)
    return [shown[index] for index in sorted(shown)]


def standing_for(shown: Objection, rest: list[Objection]) -> Objection:
    if not rest:
        return shown
    lines = sorted({each.line for each in rest})
    where = f"{'line' if len(lines) == 1 else 'lines'} {listed(lines)}"
    more = f"and {len(rest):,} more of this kind, at {where} (--all shows each)"
    return replace(shown, message=f"{shown.message}\n{more}")
