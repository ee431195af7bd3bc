# A parameter sweep: one run for each combination of the values of some keys, here or on Slurm.
VARY ?=
MEASURE ?=
SLURM ?=
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
export VARY MEASURE SLURM

ifeq ($(.DEFAULT_GOAL),run)
.DEFAULT_GOAL := sweep
endif

# Make knows the combinations only by their numbers, so the values may be any text.
sweep_points := $(shell VARY=$(call quote,$(call text,VARY)) \
                    $(call quote,$(FSIKIT_PIPELINES)/studies/sweep.sh) list_points 2>/dev/null)

.PHONY: sweep
sweep: sweep/prepare $(addprefix sweep/point-,$(sweep_points))
	$(DO) conclude

sweep/point-%: sweep/prepare
	$(DO) run_point $*
