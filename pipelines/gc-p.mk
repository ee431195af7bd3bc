# GC∞-P∞ of Nobile et al.: Newton's method outside, and the linear coupled problem inside.
SOLVER = lte-adapt -- couple-iqn --loop GC -- \
    'meshmove | couple-iqn --loop P -- "fluidstep | solidstep"'
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
