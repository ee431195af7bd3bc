# G∞-C∞-P∞ of Nobile et al.: the geometry, in it Newton's method, and in that the interface.
SOLVER = lte-adapt -- couple-iqn --loop G -- \
    'meshmove | couple-iqn --loop C -- couple-iqn --loop P -- "fluidstep | solidstep"'
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
