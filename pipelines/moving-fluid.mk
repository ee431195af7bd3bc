# Flow on a mesh with prescribed motion.
SOLVER = lte-adapt -- 'meshmove | fluidstep'
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
