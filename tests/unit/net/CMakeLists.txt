multidrop_unit_test(net multidrop::net)
