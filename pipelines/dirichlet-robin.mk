# The solid feels the fluid's impedance.
SOLVER = lte-adapt -- couple-iqn --set coupling.conditions=dirichlet-robin -- \
         'meshmove | fluidstep | solidstep'
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
