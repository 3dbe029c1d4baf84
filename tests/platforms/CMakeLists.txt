# The examples and the C tests, built as a user's project against an unpacked archive.
cmake_minimum_required(VERSION 3.18)
project(platform C)

get_filename_component(root ../.. ABSOLUTE)
find_package(modsdp CONFIG REQUIRED)

enable_testing()
include("${root}/cmake/strict.cmake")
add_compile_options(-Werror)
add_subdirectory("${root}/examples_c" examples)
add_subdirectory("${root}/tests/c" tests)

add_executable(solve_static "${root}/examples_c/solve.c")
target_link_libraries(solve_static PRIVATE modsdp::modsdp_static)
add_test(NAME static_library COMMAND solve_static "${root}/examples_c/karate.txt")
set_tests_properties(static_library PROPERTIES PASS_REGULAR_EXPRESSION "optimal.*0.419790")
