# Algorithm 1 of Bukač and Trenchea, on a mesh at rest: the wall under the last force, then the fluid
# with the wall's inertia as a Robin condition, iterated plainly within a step of the one-leg scheme.
MODE = --set coupling.conditions=robin-neumann --set coupling.robin=inertia \
       --set coupling.method=constant --set coupling.relaxation=1 --set time.scheme=theta
FLUID ?= fluidstep
SOLVER = lte-adapt -- couple-iqn -- 'solidstep | $(FLUID)'
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
