multidrop_unit_test(outbox multidrop::store)
