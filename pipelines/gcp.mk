# GCP∞ of Nobile et al.: one loop, with a full step of Newton's method in each pass.
SOLVER = lte-adapt -- couple-iqn --loop GCP -- 'meshmove | fluidstep | solidstep'
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
