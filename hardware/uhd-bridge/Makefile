# `make -C hardware/uhd-bridge` builds the bridge. The target `loopback` builds the tests' stand-in device.
OUT ?= ../../out/uhd-bridge
CXXFLAGS ?= -O3 -Wall -Wextra
UHD_CFLAGS ?= $(shell pkg-config --cflags uhd 2>/dev/null)
UHD_LIBS ?= $(shell pkg-config --libs-only-L uhd 2>/dev/null) -luhd

# Renamed into place, so that a bridge that is running keeps its file.
COMPILE = mkdir -p $(@D) && $(CXX) -std=c++17 -pthread -fopenmp-simd $(CXXFLAGS) $(UHD_CFLAGS) $(1) $< \
	-o $(OUT)/$(@F).part $(UHD_LIBS) && mv $(OUT)/$(@F).part $@

.PHONY: bridge loopback
bridge: $(OUT)/fadebench-uhd-bridge
loopback: $(OUT)/modules/loopback.so

$(OUT)/fadebench-uhd-bridge: src/main.cpp $(wildcard src/*.hpp)
	$(call COMPILE)

$(OUT)/modules/loopback.so: loopback/device.cpp $(wildcard loopback/*.hpp)
	$(call COMPILE,-shared -fPIC -O1 -fcx-limited-range)
