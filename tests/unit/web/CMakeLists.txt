find_package(nlohmann_json REQUIRED)
multidrop_unit_test(web multidrop::web nlohmann_json::nlohmann_json)
