multidrop_unit_test(profiles multidrop::config multidrop::poll fmt::fmt)
