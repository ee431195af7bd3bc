# beta-scheme.mk, with a fluid mesh that follows the wall.
FLUID = meshmove | fluidstep
include $(dir $(lastword $(MAKEFILE_LIST)))beta-scheme.mk
