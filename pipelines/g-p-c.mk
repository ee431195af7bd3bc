# G∞-P∞-C∞ of Nobile et al.: the geometry, in it the interface, and in that each field.
SOLVER = lte-adapt -- couple-iqn --loop G -- \
    'meshmove | couple-iqn --loop P -- "fluidstep | solidstep"'
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
