multidrop_module(bus PUBLIC multidrop::base multidrop::model)
