find_package(yaml-cpp REQUIRED)
multidrop_module(config PUBLIC multidrop::model PRIVATE fmt::fmt yaml-cpp)

set(data_folder "${CMAKE_INSTALL_DATADIR}/multidrop")
install(DIRECTORY "${PROJECT_SOURCE_DIR}/config/profiles" "${PROJECT_SOURCE_DIR}/config/schemas"
        DESTINATION "${data_folder}")

# A binary in the build folder finds the checkout's profiles through this link, so no binary holds the
# checkout's path.
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/config/profiles" "${PROJECT_BINARY_DIR}/checkout-profiles" SYMBOLIC)
set_source_files_properties(shipped_profiles.cpp PROPERTIES COMPILE_DEFINITIONS
                            MULTIDROP_PROFILES="${CMAKE_INSTALL_FULL_DATADIR}/multidrop/profiles")
