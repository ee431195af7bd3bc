# thin-wall.mk, with a fluid mesh that follows the wall.
FLUID = meshmove | fluidstep
include $(dir $(lastword $(MAKEFILE_LIST)))thin-wall.mk
