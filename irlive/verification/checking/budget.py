"""The bound on work. Every loop that the input sizes pays into it."""

from irlive import limits


class GaveUp(Exception):
    pass


class Budget:
    def __init__(self, statements: int) -> None:
        self.total = self._left = limits.PROOF_WORK + limits.PROOF_WORK_A_STATEMENT * statements

    def spend(self, work: int) -> None:
        self._left -= work
        if self._left < 0:
            raise GaveUp
