# Flow on a fixed mesh.
SOLVER = lte-adapt -- fluidstep
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
