mmrstp_add_library(lp)
target_link_libraries(mmrstp_lp PRIVATE fmt::fmt ZLIB::ZLIB)
# Nothing reads the floating-point exception flags, and loops with comparisons vectorise only without them.
target_compile_options(mmrstp_lp PRIVATE -fno-trapping-math)
