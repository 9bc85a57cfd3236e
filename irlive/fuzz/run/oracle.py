"""Judges one run of the pass. A translation is judged by `verify`, and anything else by `diff`."""

import re
from collections.abc import Iterator
from typing import Final, NamedTuple

from irlive.backend.courses.languages import course_of
from irlive.base.decoding import read_text
from irlive.base.errors import IRError
from irlive.base.file_kinds import proper_name
from irlive.base.source import Source
from irlive.base.wording import without_particulars
from irlive.checkers.diff.compare import compare
from irlive.checkers.diff.dumps.dump import LOCATIONS, SPANS
from irlive.checkers.diff.results import Comparison
from irlive.checkers.verify.grader import PASSES
from irlive.checkers.verify.verdict import PROVED, WRONG, Verdict, Verification, VerifyOptions
from irlive.fuzz.reduce.candidate import statement_count
from irlive.fuzz.run.subject import CRASH, UNREADABLE, Answer, PassUnderTest, crash_in
from irlive.ir.packed import Unit
from irlive.ir.printing import program_lines
from irlive.ir.reading import words
from irlive.ir.reading.parser import parse_source

PASSED: Final = "passed"
DOUBTFUL: Final = "doubtful"
DIFFERS: Final = "differs"
KANGA, SPIGLET, TABLE = "Kanga", "Spiglet", "live sets"
OUTPUT: Final = "output"  # its name in findings
_DIALECTS: dict[str | None, str] = {KANGA: "kanga", SPIGLET: "spiglet"}
STRAY_TEXT: Final = "text around the translation"
# What a parser says of a program in another language.
REFUSAL = re.compile(r"(?i)ParseException|TokenMgr|(?:lexical|syntax|parse|parsing) ?error")

_NAME = r"(?:MAIN|(?<![\w$])[A-Za-z_$][\w$]*)"
_NUMBER = r"\s*\[\s*\d+\s*\]"
_KANGA_HEADER = re.compile(rf"(?:MAIN|(?!\w+MAIN\b){_NAME}){_NUMBER}{_NUMBER}")
_FIRST_WORD = "|".join([*words.PIGLET_STATEMENTS, "END"])
_SPIGLET_HEADER = re.compile(
    rf"MAIN(?=\s+(?:\w+\s+)?(?:{_FIRST_WORD})\b)|{_NAME}{_NUMBER}\s*BEGIN\b"
)
_MIPS_LINE = re.compile(r"(?m)^\s*(?:\.(?:text|globl|data)\b|syscall\b|(?:li|la|sw|lw|jr)\s+\$\w)")
_BEGIN_OR_END = re.compile(r"\b(?:BEGIN|END)\b")


class Judgement(NamedTuple):
    """The judgement of the worst part of an output."""

    kind: str
    signature: str | None = None  # what reducing keeps, such as the place of a crash
    product: str | None = None  # what that part is, or tries to be
    evidence: Verdict | Comparison | IRError | None = None
    beside: "Judgement | None" = None  # of the other part, if there is a translation and a table
    target: Unit | None = None  # the translation
    stray_line: int | None = None  # the first line of text around the translation
    summary: str | None = None  # the signature in words, where it is only a fragment

    def fails(self) -> bool:
        return self.kind not in (PASSED, DOUBTFUL)

    def is_wasteful(self) -> bool:
        return self.kind == DOUBTFUL and self.product == TABLE

    def is_like(self, other: "Judgement") -> bool:
        return (self.kind, self.signature) == (other.kind, other.signature)

    def is_minor(self) -> bool:
        """Tell whether the course's grader would pass the translation all the same."""
        if self.kind == DIFFERS:
            return self.beside is not None
        return self.kind == WRONG and self.signature == PASSES

    def products(self) -> list[str]:
        """Return what could be read in the output, with the translation first."""
        parts = [self, self.beside] if self.beside else [self]
        return sorted(each.product for each in parts if each.product and each.kind != UNREADABLE)

    def table_form(self) -> str:
        """Say what the output has besides a translation: live sets, intervals or registers."""
        parts = (self, self.beside or self)
        forms = [each.evidence.read_as for each in parts if isinstance(each.evidence, Comparison)]
        return forms[0] if forms and forms[0] in (SPANS, LOCATIONS) else TABLE

    def cause(self) -> str:
        """Return what failures share if one bug is likely to be behind them."""
        if self.summary:
            return self.summary
        if isinstance(verdict := self.evidence, Verdict):
            if self.is_minor():
                return "it breaks the convention"
            return verdict.findings[0].code if verdict.findings else "the runs differ"
        if isinstance(table := self.evidence, Comparison):
            kinds = (each.kind for each in table.differences)
            return "; ".join(table.causes) or next(kinds, "rows left over")
        return self.signature or ""


class Oracle(NamedTuple):
    lenient: bool
    rules: str
    language: str | None = None
    product: str | None = None  # what is expected, once that is known

    def __call__(self, source: Unit, answer: Answer, like: Judgement | None = None) -> Judgement:
        """Judge an answer. With `like`, only find whether it fails that way, which is quicker."""
        if answer.trouble:
            return _crashed(answer) if answer.trouble == CRASH else Judgement(answer.trouble)
        try:
            judgement = self._judged(source, read_text(answer.output, OUTPUT), like)
        except IRError as error:
            judgement = _unreadable(error, None)
        if judgement.kind != UNREADABLE:
            return judgement
        if crash_in(answer.errors).has_trace:
            return _crashed(answer)  # the pass caught its own exception, and exited with 0
        if self.product == TABLE and not statement_count(source):  # its table needs no row
            return judgement._replace(kind=DOUBTFUL)
        return judgement

    def _judged(self, source: Unit, output: Source, like: Judgement | None) -> Judgement:
        if not self.product and is_mips(output.text):
            raise output.error(0, "this is MIPS")
        try:
            target = parse_source(output, any_labels=True)
        except IRError as error:
            return self._in_parts(source, output, like, error)
        if self.product == TABLE and not target.is_kanga:  # the program itself is no table of it
            return self._compared(source, output)
        return self._verified(source, target, like)

    def _in_parts(
        self, source: Unit, output: Source, like: Judgement | None, error: IRError
    ) -> Judgement:
        """Judge output that is more, or less, than a translation. `error` is the parser's."""
        parts, table = parts_of(output), self._compared(source, output)
        if parts:
            try:
                target = parse_source(parts.code, any_labels=True)
            except IRError as inner:
                error = inner
            else:
                whole = _together(self._verified(source, target, like), table, like)
                if parts.stray_line and whole.kind == PASSED:  # a grader would refuse it
                    whole = whole._replace(kind=DOUBTFUL, signature=STRAY_TEXT, summary=STRAY_TEXT)
                return whole._replace(target=target, stray_line=parts.stray_line)
        if parts and parts.is_kanga:
            return _unreadable(error, KANGA)
        if self.product in (KANGA, SPIGLET):
            return _unreadable(error, self.product)
        starts_like_code = parts or re.match(r"\s*MAIN\s*\[", output.text)
        if table.kind == UNREADABLE and starts_like_code and self.product != TABLE:
            has_sets = re.search(r"\{|\[\s*\]|\d\s*,", output.text)
            return table if has_sets else _unreadable(error, SPIGLET if parts else KANGA)
        return table

    def _verified(self, source: Unit, target: Unit, like: Judgement | None) -> Judgement:
        product = KANGA if target.is_kanga else SPIGLET
        if self.language and target.is_kanga:
            target.language = course_of(self.language).kanga
        dialect = _DIALECTS.get(self.product)
        options = VerifyOptions(
            self.language, self.lenient, dialect=dialect, stops_early=bool(like)
        )
        verification = Verification(source, target, options)
        if like and (like.product == TABLE or like.kind not in (WRONG, DOUBTFUL)):
            return Judgement(PASSED)
        if like and like.kind == WRONG and like.signature not in (PASSES, None):
            grading = verification.comparison
            return Judgement(WRONG if grading.witness else PASSED, grading.grader)
        verdict = verification.verdict()
        is_wrong = verdict.verdict == WRONG and not verification.grading.blames_source
        kind = PASSED if verdict.verdict == PROVED else WRONG if is_wrong else DOUBTFUL
        return Judgement(kind, verdict.grader, product, verdict, target=target)

    def _compared(self, source: Unit, output: Source) -> Judgement:
        try:
            result = compare(source, output, self.rules, (), None)
        except IRError as error:
            return _unreadable(error, None)
        kind = PASSED if result.equal else DIFFERS if result.is_unsafe() else DOUBTFUL
        return Judgement(kind, None, TABLE, result)


def product_name(product: str, language: str) -> str:
    """Name what a pass prints as its course does, such as miniRA for Kanga."""
    course = course_of(language)
    return proper_name({KANGA: course.kanga, SPIGLET: course.spiglet}.get(product, "")) or product


def _crashed(answer: Answer) -> Judgement:
    crash = crash_in(answer.errors)
    summary = None if crash.has_trace else crash.error
    return Judgement(CRASH, crash.signature() or answer.explanation, summary=summary)


def _unreadable(error: IRError, product: str | None) -> Judgement:
    signature = without_particulars(error.message)
    return Judgement(UNREADABLE, signature, product, error, summary=error.message)


def _together(translation: Judgement, table: Judgement, like: Judgement | None) -> Judgement:
    if not isinstance(table.evidence, Comparison):
        return translation
    if {each.kind for each in table.evidence.differences} <= {"absent", "extra"} and table.fails():
        table = table._replace(kind=DOUBTFUL)  # what is printed for debugging need not be whole
    table_is_worse = table.fails() or (table.kind, translation.kind) == (DOUBTFUL, PASSED)
    is_about_table = like.product == TABLE if like else table_is_worse and not translation.fails()
    if is_about_table:
        return table._replace(beside=translation)
    return translation._replace(beside=table)


class Trial(NamedTuple):
    """One program, with what the pass made of it and how that was judged."""

    origin: str
    program: Unit
    language: str
    oracle: Oracle
    answer: Answer
    judgement: Judgement
    seed: int | None = None  # if it was generated
    passes_once: tuple[str, ...] = ()  # each change of name, number or layout that mends it
    unusual: tuple[str, ...] = ()  # what the program has that no front end emits

    def size(self) -> int:
        return len(self.program.source.text)

    def changes_nothing(self) -> bool:
        """Tell whether the pass has printed the Spiglet that it was given, in whatever layout."""
        target = self.judgement.target
        if not target or self.program.dialect != "spiglet":
            return False
        return list(program_lines(target)) == list(program_lines(self.program))

    def is_refusal(self) -> bool:
        """Tell whether the pass's own parser has turned the program down."""
        said = self.answer.output + self.answer.errors
        return not self.judgement.products() and bool(REFUSAL.search(said))

    def fails_as(self, other: "Trial") -> bool:
        return self.judgement.is_like(other.judgement)

    def again(self, subject: PassUnderTest) -> "Trial":
        """Run the program once more, alone and with the whole time-out."""
        (answer,) = subject.answers([self.program.source.text], self.language)
        if answer.equals(self.answer):
            return self._replace(answer=answer)  # only its time is new, so the judgement stands
        return self.answered(self.program, answer)

    def answered(self, program: Unit, answer: Answer) -> "Trial":
        return self._replace(program=program, answer=answer, judgement=self.oracle(program, answer))


class Parts(NamedTuple):
    code: Source  # the output with everything else blanked, so that its lines keep their numbers
    is_kanga: bool
    stray_line: int | None  # the first line that has other text


def parts_of(output: Source) -> Parts | None:
    """Return None if no procedure starts anywhere in the output. Kanga is preferred to Spiglet."""
    text = words.blank_comments(output.text)
    is_kanga = bool(re.search(rf"MAIN{_NUMBER}{_NUMBER}", text))
    if not (spans := list(_procedures(text, _KANGA_HEADER if is_kanga else _SPIGLET_HEADER))):
        return None
    pieces, done, stray_line = [], 0, None
    for start, end in [*spans, (len(text), len(text))]:
        between = text[done:start]
        if between.strip() and not _is_broken_code(between):
            first = done + len(between) - len(between.lstrip())
            stray_line = stray_line or text.count("\n", 0, first) + 1
            between = re.sub(r"\S", " ", between)
        pieces += [between, text[start:end]]
        done = end
    return Parts(Source(output.path, "".join(pieces)), is_kanga, stray_line)


def _procedures(text: str, header: re.Pattern[str]) -> Iterator[tuple[int, int]]:
    end = 0
    while found := header.search(text, end):
        end, depth = len(text), 1
        for word in _BEGIN_OR_END.finditer(text, found.end()):
            depth += 1 if word[0] == "BEGIN" else -1
            if not depth:
                end = word.end()
                break
        yield found.start(), end


def _is_broken_code(between: str) -> bool:
    """Text that ends as a procedure does has lost its header, unless it echoes the source."""
    return between.split()[-1] == "END" and not _SPIGLET_HEADER.search(between)


def is_mips(text: str) -> bool:
    return len(_MIPS_LINE.findall(text)) > 1
