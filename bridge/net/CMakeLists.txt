find_package(Boost 1.74 CONFIG REQUIRED)
multidrop_module(net PUBLIC multidrop::base multidrop::model Boost::headers)

if(MULTIDROP_SANITIZE MATCHES thread AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC warns that ThreadSanitizer does not see Asio's fences. Its mutexes give the same ordering.
  target_compile_options(multidrop_net PUBLIC -Wno-tsan)
endif()
