extends: parts/greystone-dw
model: DW
description: Dewpoint sensor
