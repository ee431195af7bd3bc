# Algorithm 1 of Bukač and Trenchea: the wall under the last force, then the fluid
# with the wall's inertia as a Robin condition, iterated plainly within a step of the one-leg scheme.
MODE = --set coupling.conditions=robin-neumann --set coupling.robin=inertia \
       --set coupling.method=constant --set coupling.relaxation=1 --set time.scheme=theta
SOLVER = lte-adapt -- couple-iqn -- 'solidstep | meshmove | fluidstep'
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
