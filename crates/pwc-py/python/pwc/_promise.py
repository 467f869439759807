"""The answer of `promise`."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from pwc._result import Result

Point = float | timedelta | datetime
"""A number, a clock time or a date, as the releases are."""


@dataclass(frozen=True)
class Displaced:
    """A job that ends after its due date, and later than it did."""

    job: str
    end: Point
    by: float
    """The time by which that is after the later of those two."""


@dataclass(frozen=True)
class Earlier:
    """What it takes to end the job by an earlier date."""

    by: Point
    plan: Result | None
    """The plan that displaces least, if one was found that keeps the date."""
    displaced: list[Displaced]


@dataclass(frozen=True)
class Promise:
    """The earliest end found for a job that leaves every other on time, or no later than it is."""

    job: str
    end: Point
    bound: Point
    """No earlier end than this spares all other jobs."""
    is_earliest: bool
    plan: Result
    earlier: Earlier | None
    """If the date that is wanted is earlier."""
    _words: str = field(repr=False)

    def __str__(self) -> str:
        return self._words
