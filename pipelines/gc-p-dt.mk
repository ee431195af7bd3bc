# GC∞-P∞-DT of Nobile et al.: as gc-p, with the inner tolerance tied to the outer residual.
SOLVER = lte-adapt -- couple-iqn --loop GC --dynamic-tolerance -- \
    'meshmove | couple-iqn --loop P -- "fluidstep | solidstep"'
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
