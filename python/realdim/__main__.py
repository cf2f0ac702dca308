"""`python -m realdim` is the command realdim."""

from ._programs import realdim

if __name__ == "__main__":
    realdim()
