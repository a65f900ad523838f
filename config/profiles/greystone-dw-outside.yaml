extends: parts/greystone-dw
model: DW outside
description: Outside dewpoint transmitter
