multidrop_module(import PUBLIC multidrop::config multidrop::yaml_writer PRIVATE multidrop::base fmt::fmt)
