"""usage: supervise.py COMMAND...

Keeps all that COMMAND starts below this process, and ends it all on SIGTERM or when COMMAND ends. Patroni
detaches its PostgreSQL, which nobody could otherwise find or stop.
"""

import contextlib
import ctypes
import os
import signal
import subprocess
import sys

from processes import descendants, send

PR_SET_CHILD_SUBREAPER = 36


def main() -> None:
    if ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) != 0:
        sys.exit("cannot adopt detached processes")
    command = subprocess.Popen(sys.argv[1:])
    signal.signal(signal.SIGTERM, lambda *_: send([command.pid], signal.SIGKILL))
    while (ended := os.wait())[0] != command.pid:
        pass
    signal.signal(signal.SIGTERM, signal.SIG_IGN)

    # SIGQUIT lets PostgreSQL give its shared memory back.
    send(descendants(os.getpid()), signal.SIGQUIT)
    signal.signal(signal.SIGALRM, lambda *_: send(descendants(os.getpid()), signal.SIGKILL))
    signal.setitimer(signal.ITIMER_REAL, 5, 1)
    with contextlib.suppress(ChildProcessError):
        while True:
            os.wait()
    sys.exit(os.waitstatus_to_exitcode(ended[1]))


if __name__ == "__main__":
    main()
