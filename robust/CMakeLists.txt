mmrstp_add_library(robust)
mmrstp_use_internals(mmrstp_robust)
target_link_libraries(mmrstp_robust PUBLIC mmrstp::stp PRIVATE $<BUILD_INTERFACE:Boost::headers> TBB::tbb fmt::fmt)
