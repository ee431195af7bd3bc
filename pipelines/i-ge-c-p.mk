# Inexact: I-GmE-Cr-P∞ of Nobile et al., with m = coupling.outer-passes and r = middle-passes.
SOLVER = lte-adapt -- couple-iqn --loop G --inexact -- \
    'meshmove | couple-iqn --loop C --inexact -- couple-iqn --loop P -- "fluidstep | solidstep"'
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
