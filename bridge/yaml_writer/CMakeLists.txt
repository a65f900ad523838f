find_package(yaml-cpp REQUIRED)
multidrop_module(yaml_writer PRIVATE multidrop::model fmt::fmt yaml-cpp)
