# GP∞-C∞ of Nobile et al.: one loop over fields that each converge in every pass.
SOLVER = lte-adapt -- couple-iqn --loop GP -- 'meshmove | fluidstep | solidstep'
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
