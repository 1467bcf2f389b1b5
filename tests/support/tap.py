"""Runs a script's unittest cases and reports them as TAP. End the script with `tap.main()`."""

import sys
import unittest


class TapResult(unittest.TestResult):
    def __init__(self):
        super().__init__()
        self.count = 0

    def report(self, verdict, test, directive="", details=""):
        self.count += 1
        name = test.id().removeprefix("__main__.").replace("#", "").replace("\n", " ")
        print(f"{verdict} {self.count} {name}{directive}")
        for line in details.splitlines():
            print(f"# {line}")
        sys.stdout.flush()

    def report_failure(self, test, error):
        self.report("not ok", test, details=self._exc_info_to_string(error, test))

    def addSuccess(self, test):
        self.report("ok", test)

    def addSkip(self, test, reason):
        self.report("ok", test, f" # SKIP {reason}")

    def addError(self, test, err):
        super().addError(test, err)
        self.report_failure(test, err)

    def addFailure(self, test, err):
        super().addFailure(test, err)
        self.report_failure(test, err)

    def addSubTest(self, test, subtest, err):
        super().addSubTest(test, subtest, err)
        if err is not None:
            self.report_failure(subtest, err)


def main():
    """Arguments, if any, name the classes or methods to run."""
    loader, module = unittest.defaultTestLoader, sys.modules["__main__"]
    names = sys.argv[1:]
    if names:
        suite = loader.loadTestsFromNames(names, module)
    else:
        suite = loader.loadTestsFromModule(module)
    result = TapResult()
    suite.run(result)
    print(f"1..{result.count}")
    sys.exit(0 if result.wasSuccessful() and result.count else 1)
