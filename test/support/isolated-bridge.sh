#!/bin/sh
# The bridge in a network of its own, for tests whose own process cannot be in one.
exec unshare -rn "$(dirname "$0")/../../out/uhd-bridge/fadebench-uhd-bridge"
