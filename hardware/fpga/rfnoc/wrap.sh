#!/bin/sh
# Makes an out-of-tree module for rfnoc_image_builder, with the block generator in UHD's sources.
set -eu
if [ $# -ne 2 ]; then
  echo "usage: $0 UHD_SOURCES NEW_FOLDER" >&2
  exit 2
fi
here=$(cd "$(dirname "$0")" && pwd)
generator=$1/host/utils/rfnoc_blocktool/rfnoc_create_verilog.py
if [ ! -f "$generator" ]; then
  echo "$0: there is no $generator; give the sources of UHD 4.3" >&2
  exit 2
fi

mkdir "$2" "$2/blocks"
"${PYTHON:-python3}" "$generator" -c "$here/fadebench.yml" -d "$2/fpga"
cp "$here/fadebench.yml" "$2/blocks"
cp "$here/x310_image_core.yml" "$2"
cp "$here"/../rtl/*.v "$2/fpga"
cd "$2/fpga"

# The generated block ties its ports to 0. The core takes the place of those lines.
block=rfnoc_block_fadebench.v
{
  sed -e '/^endmodule/,$d' -e "/^ *assign .* = 1'b0;/d" $block
  cat "$here/user-logic.vh"
  sed -n '/^endmodule/,$p' $block
} >$block.new
mv $block.new $block
printf '\nRFNOC_OOT_SRCS += $(addprefix $(dir $(abspath $(lastword $(MAKEFILE_LIST)))), %s)\n' \
  "$(echo fadebench_*.v)" >>Makefile.srcs
