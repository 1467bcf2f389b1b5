"""What a Python test starts with."""

import random
import tempfile
import unittest
from pathlib import Path


class FolderTest(unittest.TestCase):
    """Each test has an empty `folder`, and `random` numbers that its name seeds."""

    def setUp(self):
        self.random = random.Random(self.id())
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
