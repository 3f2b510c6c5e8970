"""Usage: python -m run_group MODULE. As unittest, but a module that ran nothing is skipped."""
import sys
import unittest
from collections import Counter

# tests/CMakeLists.txt tells ctest of this status.
NOTHING_RAN = 77


class Result(unittest.TextTestResult):
    has_run = False

    def addSuccess(self, test):
        super().addSuccess(test)
        self.has_run = True

    def addSubTest(self, test, subtest, error):
        super().addSubTest(test, subtest, error)
        self.has_run = True


result = unittest.main(None, testRunner=unittest.TextTestRunner(resultclass=Result),
                       exit=False).result
# tools/test repeats these lines at its end.
for reason, count in Counter(reason for _, reason in result.skipped).items():
    print(f"Skipped: {count} in {sys.argv[1]}: {reason}")
if not result.wasSuccessful() or result.testsRun + len(result.skipped) == 0:
    sys.exit(1)
sys.exit(0 if result.has_run else NOTHING_RAN)
