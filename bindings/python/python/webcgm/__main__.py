"""The `webcgm` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Run the command with the arguments of this process, and return its exit status."""
    # The command ends at Ctrl-C as any program does. Python's handler would only make a note of it.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run_command(["webcgm", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
