find_package(SQLite3 REQUIRED)
multidrop_module(store PUBLIC multidrop::base multidrop::model PRIVATE SQLite::SQLite3)
