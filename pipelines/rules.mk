# What all pipelines share. A Makefile includes one of them, or this file for the pipeline that its
# case needs, and gets the target `run`. Other targets can use the recipe $(SIMULATE).
#
#   CASE, RUN   the case file and the run folder; they reach the shell as text, in the environment
#   OPTIONS     shell words, such as --set time.end=2
#   SOLVER      a command from the starting state to the stream that `postproc record` reads

CASE ?= case.ini
RUN ?= run
FSIKIT_PIPELINES := $(abspath $(dir $(lastword $(MAKEFILE_LIST))))
export CASE RUN FSIKIT_PIPELINES
export PATH := $(dir $(FSIKIT_PIPELINES))bin:$(PATH)

SHELL := bash
.SHELLFLAGS := -o pipefail -ec
.DELETE_ON_ERROR:

SIMULATE = "$$FSIKIT_PIPELINES/run.sh" "$$CASE" "$$RUN" $(MODE) $(OPTIONS) -- $(SOLVER)

# The folder itself knows whether there is anything left to do.
.PHONY: run print-solver
run:
	@exec $(SIMULATE)

print-solver:
	@: $(info $(SOLVER))
