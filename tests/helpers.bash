# Shared by the Bats files: `load helpers`.
# shellcheck disable=SC2034 # the files that load this use the variables

bats_require_minimum_version 1.5.0

ROOT=$(cd "$BATS_TEST_DIRNAME/.." && pwd)
CASES=$ROOT/tests/cases
PATH=$ROOT/bin:$PATH
