multidrop_module(import_sunspec PUBLIC multidrop::import multidrop::scan PRIVATE fmt::fmt)
