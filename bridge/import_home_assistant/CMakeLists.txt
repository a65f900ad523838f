find_package(nlohmann_json REQUIRED)
find_package(yaml-cpp REQUIRED)
multidrop_module(import_home_assistant
  PUBLIC multidrop::import
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json yaml-cpp)
