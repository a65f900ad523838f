multidrop_unit_test(metrics multidrop::metrics)
