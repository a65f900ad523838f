multidrop_module(model PUBLIC tl::expected PRIVATE fmt::fmt)
