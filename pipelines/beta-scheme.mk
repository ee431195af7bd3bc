# The kinematically coupled β-scheme with β = 1: one pass a step, so it is inexact.
MODE = --set coupling.conditions=robin-neumann --set coupling.robin=inertia \
       --set solid.beta-scheme=true --set time.scheme=bdf1
SOLVER = lte-adapt -- 'solidstep | meshmove | fluidstep'
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
