# The order in time: fixed steps, ever more of them, against a much finer run.
STEPS ?= 20 40 80 160
JITTER ?= 0
SAMPLES ?= 1
REFERENCE ?=
export STEPS JITTER SAMPLES REFERENCE
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk

.PHONY: time-order
time-order: time-order/reference $(addprefix time-order/steps-,$(call numbers,STEPS))
	$(DO) conclude

time-order/reference: time-order/prepare
	$(DO) run_reference

time-order/steps-%: time-order/prepare
	$(DO) run_steps $*
