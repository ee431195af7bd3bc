# Strong coupling: the fluid takes the solid's motion, and the solid the fluid's force.
SOLVER = lte-adapt -- couple-iqn -- 'meshmove | fluidstep | solidstep'
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
