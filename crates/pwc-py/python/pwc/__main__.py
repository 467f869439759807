"""The pwc command."""

import signal
import sys

from pwc import _native


def main() -> None:
    # Python's own handler would not run until the command is over.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    _native.run(["pwc", *sys.argv[1:]])


if __name__ == "__main__":
    main()
