find_library(CSV_LIBRARY csv REQUIRED)
multidrop_module(import_csv PUBLIC multidrop::import PRIVATE fmt::fmt "${CSV_LIBRARY}")
