multidrop_unit_test(config multidrop::config)
