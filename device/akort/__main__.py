import sys

from akort.cli import main

sys.exit(main())
