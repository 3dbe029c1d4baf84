find_package(Threads REQUIRED)
if(NOT CMAKE_CROSSCOMPILING)
  find_program(MODSDP_VALGRIND valgrind)
endif()

set(programs baseline boundary interface layers resume)
if(UNIX)
  list(APPEND programs host latency)
endif()
# qemu ignores a limit on address space, and the packages' own LAPACK cannot be replaced.
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT CMAKE_CROSSCOMPILING)
  list(APPEND programs failing_lapack limits)
endif()
add_compile_definitions(IS_EMULATED=$<BOOL:${CMAKE_CROSSCOMPILING}>)
foreach(program IN LISTS programs)
  add_executable(test_${program} ${program}.c)
  target_link_libraries(test_${program} PRIVATE modsdp::modsdp Threads::Threads m ${CMAKE_DL_LIBS})
endforeach()

# The library never prints, so any output is a failure.
function(silent_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES
    FAIL_REGULAR_EXPRESSION "." SKIP_RETURN_CODE 77 TIMEOUT 600)
endfunction()

foreach(program baseline boundary interface layers resume)
  silent_test(${program} test_${program})
endforeach()
if(CMAKE_CXX_COMPILER)
  add_executable(test_wrapper wrapper.cpp)
  target_link_libraries(test_wrapper PRIVATE modsdp::modsdp)
  silent_test(wrapper test_wrapper)
endif()
if(host IN_LIST programs)
  foreach(part threads many_threads forks blas signals interrupts)
    silent_test(host_${part} test_host ${part})
  endforeach()
endif()

if(limits IN_LIST programs)
  silent_test(failing_lapack test_failing_lapack)
  silent_test(limits test_limits)
endif()
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  silent_test(exports "${CMAKE_COMMAND}" "-DNM=${CMAKE_NM}" "-DLIBRARY=$<TARGET_FILE:modsdp::modsdp>"
    -P "${CMAKE_CURRENT_SOURCE_DIR}/exports.cmake")
endif()

if(MODSDP_VALGRIND)
  set(valgrind "${CMAKE_COMMAND}" -E env OPENBLAS_NUM_THREADS=1
    "${MODSDP_VALGRIND}" --quiet --error-exitcode=1 --fair-sched=try
    --leak-check=full --show-leak-kinds=definite,indirect --errors-for-leak-kinds=definite,indirect)
  silent_test(valgrind_boundary ${valgrind} $<TARGET_FILE:test_boundary>)
  silent_test(valgrind_interface ${valgrind} $<TARGET_FILE:test_interface>)
  silent_test(valgrind_threads ${valgrind} $<TARGET_FILE:test_host> threads)
endif()
