# Inexact: I-GCm-P∞ of Nobile et al., which starts from the last step as it is.
MODE = --set coupling.predictor=0
include $(dir $(lastword $(MAKEFILE_LIST)))i-gce-p.mk
