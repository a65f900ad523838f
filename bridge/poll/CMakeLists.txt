multidrop_module(poll PUBLIC multidrop::bus multidrop::store)
