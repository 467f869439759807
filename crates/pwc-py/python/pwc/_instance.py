"""A drawn instance."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Instance:
    """A text instance, which `solve` and `check` take as it is. `str` gives its text."""

    text: str

    @property
    def machines(self) -> int:
        return self._lines()[0][1]

    @property
    def jobs(self) -> list[dict[str, int]]:
        """Records with a duration, a weight, a release and perhaps a due date."""
        keys = ["duration", "weight", "release", "due"]
        return [dict(zip(keys, line, strict=False)) for line in self._lines()[1:]]

    def _lines(self) -> list[list[int]]:
        return [[int(word) for word in line.split()] for line in self.text.splitlines()]

    def __str__(self) -> str:
        return self.text
