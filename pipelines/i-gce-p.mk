# Inexact: I-GCmE-P∞ of Nobile et al., with m = coupling.outer-passes, from an extrapolation.
SOLVER = lte-adapt -- couple-iqn --loop GC --inexact -- \
    'meshmove | couple-iqn --loop P -- "fluidstep | solidstep"'
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
