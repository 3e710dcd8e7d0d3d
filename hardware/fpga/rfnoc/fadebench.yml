# The RFNoC block, for UHD 4.3's rfnoc_create_verilog.py and rfnoc_image_builder.
schema: rfnoc_modtool_args
module_name: fadebench
version: '1.0'
rfnoc_version: '1.0'
chdr_width: 64
noc_id: 0xFADEBE01

parameters:
  TAPS: 40
  DIMENSIONS: 8
  CLOCKS: 10

clocks:
  - { name: rfnoc_chdr, freq: '[]' }
  - { name: rfnoc_ctrl, freq: '[]' }
  - { name: ce, freq: '[]' }

control:
  fpga_iface: ctrlport
  interface_direction: slave
  fifo_depth: 32
  clk_domain: ce
  ctrlport: { byte_mode: False, timed: False, has_status: False }

data:
  fpga_iface: axis_pyld_ctxt
  clk_domain: ce
  inputs:
    in:
      &port {
        item_width: 32,
        nipc: 1,
        context_fifo_depth: 32,
        payload_fifo_depth: 32,
        format: sc16,
        mdata_sig: ~,
      }
    frames: *port
  outputs:
    out: *port

registers:

properties:
