multidrop_unit_test(model multidrop::model)
