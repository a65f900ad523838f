find_package(Boost 1.74 CONFIG REQUIRED)
multidrop_module(net PUBLIC multidrop::base multidrop::model PRIVATE Boost::headers)
