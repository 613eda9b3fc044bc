"""`python -m clingo` as a script, which unlike `-m` never imports from the working folder."""

import runpy
import signal

from clingo.script import enable_python

if __name__ == "__main__":
    # clingo must not go on grounding once nobody reads.
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    # elp passes on no script unless it was told to.
    enable_python()
    runpy.run_module("clingo", run_name="__main__")
