multidrop_unit_test(bus multidrop::bus)
