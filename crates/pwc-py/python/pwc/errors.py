"""What pwc raises, and warns of."""


class InputError(ValueError):
    """A list, a schedule or a keyword cannot be used."""


class ScheduleError(InputError):
    """A schedule can be read, but breaks a rule."""


class NoPlanError(RuntimeError):
    """No plan keeps every latest end and fixed start, or none was found. The message says which."""


class SolverError(RuntimeError):
    """The solver failed, through no fault of the input."""


class InputWarning(UserWarning):
    """Something in the list was left out, filled in or rounded, or a file's name misleads."""
