extends: parts/newport-ith

functions: [3, 4, 6, 8]

start:
  firmware: 12
