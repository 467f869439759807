"""A drawn instance."""

import json
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Instance:
    """What `solve` and `check` take as it is. `str` gives its text, which is JSON beyond the core problem."""

    text: str

    @property
    def machines(self) -> int:
        return len(shop["machines"]) if (shop := self._shop()) else self._lines()[0][1]

    @property
    def jobs(self) -> list[dict[str, Any]]:
        """Records with a weight, a release, perhaps a due date, and a duration or one on each machine."""
        if shop := self._shop():
            return list(shop["jobs"])
        keys = ["duration", "weight", "release", "due"]
        return [dict(zip(keys, line, strict=False)) for line in self._lines()[1:]]

    def _shop(self) -> Any:
        return json.loads(self.text) if self.text.startswith("{") else None

    def _lines(self) -> list[list[int]]:
        return [[int(word) for word in line.split()] for line in self.text.splitlines()]

    def __str__(self) -> str:
        return self.text
