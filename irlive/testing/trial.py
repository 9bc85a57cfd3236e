"""One program, the pass's answer to it, and what that is worth."""

from typing import NamedTuple

from irlive.ir import Unit
from irlive.testing.judge import Judge, Judgement
from irlive.testing.subject import Answer, Subject


class Trial(NamedTuple):
    origin: str
    program: Unit
    language: str
    judge: Judge
    answer: Answer
    judgement: Judgement

    def size(self) -> int:
        return len(self.program.source.text)

    def fails_as(self, other: "Trial") -> bool:
        return self.judgement[:2] == other.judgement[:2]

    def again(self, subject: Subject) -> "Trial":
        """Alone, with the whole time-out."""
        (answer,) = subject.answers([self.program.source.text], self.language)
        return self.answered(self.program, answer)

    def answered(self, program: Unit, answer: Answer) -> "Trial":
        return self._replace(program=program, answer=answer, judgement=self.judge(program, answer))
