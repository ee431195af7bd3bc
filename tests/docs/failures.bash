# shellcheck shell=bash disable=SC2034 # scripts/run-docs reads the variables
SHORTEN=(parameters.h=2.5)
files_of docs/tutorial.md
