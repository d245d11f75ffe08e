mmrstp_add_library(core)
target_link_libraries(mmrstp_core PUBLIC mmrstp::lp PRIVATE TBB::tbb)
