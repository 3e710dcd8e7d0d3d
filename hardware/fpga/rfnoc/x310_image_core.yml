# An X310 image with one core for each direction. Every connection between blocks goes through the crossbar,
# so the same image also serves the host mode and calibration.
schema: rfnoc_imagebuilder_args
copyright: The Fadebench authors
license: 'SPDX-License-Identifier: LGPL-3.0-or-later'
version: '1.0'
chdr_width: 64
device: x310
default_target: X310_HG

# Buffers are in 8-byte words. The frames' 256 KiB hold 35 ms of the reference design.
stream_endpoints:
  ep0: { ctrl: True, data: True, buff_size: 32768 }
  ep1: { ctrl: False, data: True, buff_size: 32768 }
  ep2: { ctrl: False, data: True, buff_size: 4096 }
  ep3: { ctrl: False, data: True, buff_size: 32768 }
  ep4: { ctrl: False, data: True, buff_size: 4096 }
  ep5: { ctrl: False, data: True, buff_size: 32768 }

noc_blocks:
  radio0: { block_desc: radio.yml, parameters: { NUM_PORTS: 2 } }
  radio1: { block_desc: radio.yml, parameters: { NUM_PORTS: 2 } }
  ddc0: { block_desc: ddc.yml, parameters: { NUM_PORTS: 1 } }
  ddc1: { block_desc: ddc.yml, parameters: { NUM_PORTS: 1 } }
  duc0: { block_desc: duc.yml, parameters: { NUM_PORTS: 1 } }
  duc1: { block_desc: duc.yml, parameters: { NUM_PORTS: 1 } }
  fadebench0: { block_desc: fadebench.yml }
  fadebench1: { block_desc: fadebench.yml }

connections:
  - { srcblk: radio0, srcport: out_0, dstblk: ddc0, dstport: in_0 }
  - { srcblk: ddc0, srcport: out_0, dstblk: ep0, dstport: in0 }
  - { srcblk: ep0, srcport: out0, dstblk: duc0, dstport: in_0 }
  - { srcblk: duc0, srcport: out_0, dstblk: radio0, dstport: in_0 }
  - { srcblk: ep2, srcport: out0, dstblk: fadebench0, dstport: in }
  - { srcblk: fadebench0, srcport: out, dstblk: ep2, dstport: in0 }
  - { srcblk: ep3, srcport: out0, dstblk: fadebench0, dstport: frames }
  - { srcblk: radio0, srcport: ctrlport, dstblk: _device_, dstport: ctrlport_radio0 }
  - { srcblk: _device_, srcport: radio0, dstblk: radio0, dstport: radio }
  - { srcblk: _device_, srcport: time, dstblk: radio0, dstport: time }
  - { srcblk: radio1, srcport: out_0, dstblk: ddc1, dstport: in_0 }
  - { srcblk: ddc1, srcport: out_0, dstblk: ep1, dstport: in0 }
  - { srcblk: ep1, srcport: out0, dstblk: duc1, dstport: in_0 }
  - { srcblk: duc1, srcport: out_0, dstblk: radio1, dstport: in_0 }
  - { srcblk: ep4, srcport: out0, dstblk: fadebench1, dstport: in }
  - { srcblk: fadebench1, srcport: out, dstblk: ep4, dstport: in0 }
  - { srcblk: ep5, srcport: out0, dstblk: fadebench1, dstport: frames }
  - { srcblk: radio1, srcport: ctrlport, dstblk: _device_, dstport: ctrlport_radio1 }
  - { srcblk: _device_, srcport: radio1, dstblk: radio1, dstport: radio }
  - { srcblk: _device_, srcport: time, dstblk: radio1, dstport: time }

clk_domains:
  - { srcblk: _device_, srcport: radio, dstblk: radio0, dstport: radio }
  - { srcblk: _device_, srcport: ce, dstblk: ddc0, dstport: ce }
  - { srcblk: _device_, srcport: ce, dstblk: duc0, dstport: ce }
  - { srcblk: _device_, srcport: ce, dstblk: fadebench0, dstport: ce }
  - { srcblk: _device_, srcport: radio, dstblk: radio1, dstport: radio }
  - { srcblk: _device_, srcport: ce, dstblk: ddc1, dstport: ce }
  - { srcblk: _device_, srcport: ce, dstblk: duc1, dstport: ce }
  - { srcblk: _device_, srcport: ce, dstblk: fadebench1, dstport: ce }
