# The case's pipeline file by file, with every intermediate state kept for ncdump.
MODE = --files
include $(dir $(lastword $(MAKEFILE_LIST)))rules.mk
