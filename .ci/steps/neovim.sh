#!/usr/bin/env bash
# The server in real headless Neovim.
exec editors/nvim/test/run.sh
