# shellcheck shell=bash
# The page brings its own files, and runs in full.
