# A user's project. tests/install/test.sh puts two of the examples beside this file.
cmake_minimum_required(VERSION 3.18)
project(user C CXX)

if(MODSDP_URL)
  include(FetchContent)
  FetchContent_Declare(modsdp GIT_REPOSITORY "${MODSDP_URL}" GIT_TAG main)
  FetchContent_MakeAvailable(modsdp)
else()
  find_package(modsdp 0.1 CONFIG REQUIRED)
endif()

add_executable(c_shared solve.c)
add_executable(c_static solve.c)
add_executable(cpp_shared handles.cpp)
add_executable(cpp_static handles.cpp)
target_link_libraries(c_shared PRIVATE modsdp::modsdp)
target_link_libraries(c_static PRIVATE modsdp::modsdp_static)
target_link_libraries(cpp_shared PRIVATE modsdp::modsdp)
target_link_libraries(cpp_static PRIVATE modsdp::modsdp_static)

add_library(wrapper SHARED wrapper.c)
target_link_libraries(wrapper PRIVATE modsdp::modsdp_static)
