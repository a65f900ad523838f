find_package(nlohmann_json REQUIRED)
multidrop_unit_test(mqtt multidrop::config multidrop::mqtt nlohmann_json::nlohmann_json)
