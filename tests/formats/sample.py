"""A copy of the first frozen samples. samples/README.md tells how they were made."""

import shutil
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "cli"))
from harness import CliTest  # noqa: E402

SAMPLES = Path(__file__).parent / "samples/1"

# After 6 cycles with входы.csv, which leaves РВ1 at 3.75: three quarters along the tables' x.
AFTER_RUN = {
    "РВ3": 0.125,
    "пв1": 0.5 + 10 * 0.75,  # the curve
    "пв2": 1.5 + 2 * 0.75,  # the surface
    "пв3": 1.5,  # the intervals
    "пв4": 7.5,  # the table's high alarm, by an attribute of the project's
    "ВА1.а26": 12,
    "пв8": 3.75 * 2,  # the diagram
    "пв9": 6 * 0.5,  # the plant's program
    "пц2": 6 * 2,  # the program that programs.lst numbers
    "АВ1": 6 * 1.5,  # Каскад
    "Hours.cycles": 6,  # IEC
    "Hours.shift": "Ночная смена",
    "ВА1": 3.75,  # the models
    "ВД1": 1,
    "РВ2": 1.5,  # the generator, in the first half of its second period
}


class SampleTest(CliTest):
    maxDiff = None

    def setUp(self):
        super().setUp()
        shutil.copytree(SAMPLES, self.folder, dirs_exist_ok=True)

    def expect_run(self, arguments, values, **options):
        """Returns the events and standard error."""
        out, err = self.klapan(f"run {arguments} --watch '{','.join(values)}'", **options)
        lines = out.splitlines()
        self.assertEqual(lines[-len(values):], [
            f"{name}={value if isinstance(value, str) else format(value, 'g')}"
            for name, value in values.items()])
        return lines[:-len(values)], err
