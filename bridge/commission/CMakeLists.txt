find_package(nlohmann_json REQUIRED)
multidrop_module(commission PUBLIC multidrop::poll PRIVATE multidrop::mirror nlohmann_json::nlohmann_json)
