multidrop_unit_test(poll multidrop::config multidrop::poll)
