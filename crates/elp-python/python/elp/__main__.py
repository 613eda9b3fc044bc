"""`python -m elp` is the `elp` command."""

from ._command import main

if __name__ == "__main__":
    main()
