multidrop_unit_test(mirror multidrop::mirror)
