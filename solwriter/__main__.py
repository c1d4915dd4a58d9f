import sys

from solwriter.cli import main

if __name__ == "__main__":
    sys.exit(main())
