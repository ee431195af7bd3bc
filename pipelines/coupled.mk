# Strong coupling, under the interface conditions that the case gives or meshgen has chosen.
SOLVER = lte-adapt -- couple-iqn -- 'meshmove | fluidstep | solidstep'
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
