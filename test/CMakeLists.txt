find_package(GTest REQUIRED)
include(GoogleTest)

# Defines <folder>_test from the sources in test/<folder>, linked to the remaining arguments.
# Suites whose name ends in "Slow" are left out of the sanitizer runs.
function(mmrstp_add_test folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${folder}_test ${sources})
  mmrstp_configure(${folder}_test)
  mmrstp_use_internals(${folder}_test)
  # Test bodies gain nothing from the optimiser and take twice as long to compile under it.
  target_compile_options(${folder}_test PRIVATE -O1)
  target_compile_definitions(${folder}_test PRIVATE MMRSTP_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${folder}_test PRIVATE ${ARGN} GTest::gmock GTest::gtest_main)
  gtest_discover_tests(${folder}_test DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)
endfunction()

mmrstp_add_test(lp mmrstp::lp Boost::headers)
mmrstp_add_test(core mmrstp::core TBB::tbb)
mmrstp_add_test(stp mmrstp::stp Boost::headers)
mmrstp_add_test(robust mmrstp::robust)
mmrstp_add_test(files mmrstp::robust ZLIB::ZLIB)

if(TARGET mmrstp)
  find_package(nlohmann_json REQUIRED)
  mmrstp_add_test(tools mmrstp::robust nlohmann_json::nlohmann_json)
  target_sources(tools_test PRIVATE ${PROJECT_SOURCE_DIR}/tools/src/support/process.cpp)
  target_compile_definitions(tools_test PRIVATE MMRSTP_BINARY_DIR="$<TARGET_FILE_DIR:mmrstp>")
  add_dependencies(tools_test mmrstp)
endif()
