"""`python -m odebridge`."""

import sys

from odebridge.cli import main

if __name__ == "__main__":
    sys.exit(main())
