# Each field feels the other's impedance.
SOLVER = lte-adapt -- couple-iqn --set coupling.conditions=robin-robin -- \
         'meshmove | fluidstep | solidstep'
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
