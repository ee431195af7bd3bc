# For vessels and enclosed fluids: the fluid feels the wall's impedance.
SOLVER = lte-adapt -- couple-iqn --set coupling.conditions=robin-neumann -- \
         'meshmove | fluidstep | solidstep'
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
