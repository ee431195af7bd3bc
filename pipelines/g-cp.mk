# G∞-CP∞ of Nobile et al.: the geometry outside, and all else in one loop on a fixed mesh.
SOLVER = lte-adapt -- couple-iqn --loop G -- \
    'meshmove | couple-iqn --loop CP -- "fluidstep | solidstep"'
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
