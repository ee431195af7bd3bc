# The order in space: one run for each value of a parameter of the mesh.
PARAMETER ?=
VALUES ?=
export PARAMETER VALUES
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk

.PHONY: space-order
space-order: space-order/prepare $(addprefix space-order/mesh-,$(call numbers,VALUES))
	$(DO) conclude

space-order/mesh-%: space-order/prepare
	$(DO) run_mesh $*
