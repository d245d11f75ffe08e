mmrstp_add_library(lp)
target_link_libraries(mmrstp_lp PRIVATE fmt::fmt ZLIB::ZLIB)
