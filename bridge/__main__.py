"""`python -m odebridge`."""

from odebridge.cli import run

if __name__ == "__main__":
    run()
