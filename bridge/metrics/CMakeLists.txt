find_package(prometheus-cpp REQUIRED)
multidrop_module(metrics PUBLIC multidrop::store PRIVATE prometheus-cpp::core)
