# The kinematically coupled β-scheme with β = 1, on a mesh at rest: one pass a step, so it is inexact.
MODE = --set coupling.conditions=robin-neumann --set coupling.robin=inertia \
       --set solid.beta-scheme=true --set time.scheme=bdf1
FLUID ?= fluidstep
SOLVER = lte-adapt -- 'solidstep | $(FLUID)'
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
