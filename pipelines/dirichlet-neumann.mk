# The fluid takes the solid's motion, and the solid the fluid's force, whatever the case.
MODE = --set coupling.conditions=dirichlet-neumann
include $(dir $(lastword $(MAKEFILE_LIST)))coupled.mk
