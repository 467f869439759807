"""Plans jobs on parallel machines, with a proof of how good the plan is.

>>> import pwc
>>> result = pwc.solve([{"job": "lid", "duration": 3}, {"job": "pin", "duration": 2}], machines=1)
>>> result.status, result.objective, result.schedule[0].job
('optimal', 7, 'pin')
"""

from pwc._calls import check, generate, promise, solve
from pwc._instance import Instance
from pwc._native import VERSION
from pwc._promise import Promise
from pwc._result import Result, Run
from pwc.errors import InputError, InputWarning, NoPlanError, ScheduleError, SolverError

__version__ = VERSION
__all__ = [
    "InputError",
    "InputWarning",
    "Instance",
    "NoPlanError",
    "Promise",
    "Result",
    "Run",
    "ScheduleError",
    "SolverError",
    "check",
    "generate",
    "promise",
    "solve",
]
