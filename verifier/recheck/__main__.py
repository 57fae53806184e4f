import sys

from .files import main

sys.exit(main(sys.argv[1:]))
