# Strong coupling on a fluid mesh that stays at rest, for small displacements.
SOLVER = lte-adapt -- couple-iqn -- 'fluidstep | solidstep'
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
