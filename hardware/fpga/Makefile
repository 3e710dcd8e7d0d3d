# `make simulator`, `make lint` and `make synthesis`; docs/fpga.md says more.
TAPS ?= 40
DIMENSIONS ?= 8
CLOCKS ?= 10
OUT ?= ../../out/fpga/$(TAPS)x$(DIMENSIONS)x$(CLOCKS)

RTL = $(wildcard rtl/*.v)
SIZES = TAPS DIMENSIONS CLOCKS
VERILATOR = verilator -Wall --default-language 1364-2005 --top-module fadebench_core \
	$(foreach size,$(SIZES),-G$(size)=$($(size))) $(RTL)
YOSYS = read_verilog -defer $(RTL); chparam $(foreach size,$(SIZES),-set $(size) $($(size))) fadebench_core

.PHONY: simulator lint synthesis mock-bridge
simulator: $(OUT)/simulator
synthesis: $(OUT)/synthesis.txt
mock-bridge: $(OUT)/mock-bridge

lint:
	$(VERILATOR) --lint-only

# Verilator's own makefile cannot take a path with a space, so the compiler is called from here.
INCLUDE = $(shell verilator --getenv VERILATOR_ROOT)/include
SIMULATOR_FLAGS = -std=c++17 -pthread -Isim -I$(OUT)/obj -isystem $(INCLUDE) -isystem $(INCLUDE)/vltstd

$(OUT)/../runtime.o:
	mkdir -p $(OUT)
	printf '#include "%s"\n' verilated.cpp verilated_threads.cpp | $(CXX) $(SIMULATOR_FLAGS) -xc++ -c - -o $@

$(OUT)/core.o: $(RTL)
	rm -rf $(OUT)/obj && mkdir -p $(OUT)/obj
	$(VERILATOR) --cc -O3 --Mdir $(OUT)/obj
	cat $(OUT)/obj/*.cpp | $(CXX) $(SIMULATOR_FLAGS) -O2 -xc++ -c - -o $@

$(OUT)/simulator: sim/main.cpp sim/bench.hpp $(OUT)/core.o $(OUT)/../runtime.o
	$(CXX) $(SIMULATOR_FLAGS) -O2 $< $(filter %.o,$^) -o $@.part && mv $@.part $@

BRIDGE = ../uhd-bridge
$(OUT)/mock-bridge: $(BRIDGE)/fpga-mock/main.cpp $(wildcard $(BRIDGE)/*/*.hpp) $(OUT)/simulator
	$(CXX) $(SIMULATOR_FLAGS) -Wall -Wextra $< $(OUT)/core.o $(OUT)/../runtime.o -luhd -o $@.part && mv $@.part $@

$(OUT)/synthesis.txt: $(RTL) Makefile
	mkdir -p $(OUT)
	yosys -q -w "Resizing cell port" -p '$(YOSYS); synth_xilinx -family xc7 -top fadebench_core -noiopad; flatten; check -assert; tee -q -o $@ stat'
