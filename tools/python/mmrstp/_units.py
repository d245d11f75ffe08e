"""From the solvers' whole numbers to the caller's units."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Units:
    """A number n of the solver stands for factor * (n + offset) / 10**decimals."""

    decimals: int
    offset: int = 0
    factor: int = 1

    def halved(self) -> "Units":
        """For a solver that gets doubled costs. To halve a sum exactly is to take five times as many tenths."""
        return Units(self.decimals + 1, 2 * self.offset, 5 * self.factor)

    def scaled(self, number: int) -> int:
        """In units of the last decimal."""
        return self.factor * (number + self.offset)

    def value(self, number: int) -> float:
        """An int if all costs are whole, and otherwise the nearest float."""
        scale: int = 10**self.decimals
        return self.scaled(number) / scale if self.decimals else self.scaled(number)
