multidrop_unit_test(commission multidrop::commission multidrop::config multidrop::sim)
