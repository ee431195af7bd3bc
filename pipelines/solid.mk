# A solid alone.
SOLVER = lte-adapt -- solidstep
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
