# Finds Rust and LAPACK. Sets `target_flag`, `lapack` and `static_dependencies`.

find_program(MODSDP_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT MODSDP_CARGO)
  message(FATAL_ERROR "modsdp is written in Rust, and cargo was not found: see https://rustup.rs")
endif()
get_filename_component(cargo_folder "${MODSDP_CARGO}" DIRECTORY)
find_program(MODSDP_RUSTC rustc HINTS "${cargo_folder}" REQUIRED)

set(target_flag "")
if(MODSDP_CARGO_TARGET)
  set(target_flag "--target=${MODSDP_CARGO_TARGET}")
elseif(CMAKE_CROSSCOMPILING)
  message(FATAL_ERROR "To build for another system, give Rust's name of it in MODSDP_CARGO_TARGET.")
endif()

if(MODSDP_CARRIED_LAPACK)
  string(REGEX REPLACE "^(.*)/lib([^/]*)\\.a$" "-L\\1;-lstatic=\\2" lapack "${MODSDP_CARRIED_LAPACK}")
elseif(MODSDP_LAPACK MATCHES ";" OR EXISTS "${MODSDP_LAPACK}")
  set(lapack ${MODSDP_LAPACK})
elseif(MODSDP_LAPACK)
  separate_arguments(lapack NATIVE_COMMAND "${MODSDP_LAPACK}")
elseif(BLA_VENDOR)
  set(BLA_SIZEOF_INTEGER 4)
  find_package(LAPACK REQUIRED)
  set(lapack ${LAPACK_LINKER_FLAGS} ${LAPACK_LIBRARIES})
else()
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(MODSDP_OPENBLAS QUIET openblas)
  if(NOT MODSDP_OPENBLAS_FOUND)
    message(FATAL_ERROR "pkg-config found no OpenBLAS. Install it (Debian: libopenblas-dev), "
      "or choose another LAPACK with BLA_VENDOR or MODSDP_LAPACK.")
  endif()
  set(lapack ${MODSDP_OPENBLAS_LDFLAGS})
endif()
list(TRANSFORM lapack REPLACE "^.*/([A-Za-z]+)\\.framework$" "-Wl,-framework,\\1")

# rustc knows which system libraries its runtime needs on this platform.
file(TOUCH "${PROJECT_BINARY_DIR}/empty.rs")
execute_process(
  COMMAND "${MODSDP_RUSTC}" ${target_flag} --crate-type staticlib --print native-static-libs
    -o empty.a empty.rs
  WORKING_DIRECTORY "${PROJECT_BINARY_DIR}"
  ERROR_VARIABLE notes)
file(REMOVE "${PROJECT_BINARY_DIR}/empty.rs" "${PROJECT_BINARY_DIR}/empty.a")
if(NOT notes MATCHES "native-static-libs: ([^\n]*)")
  message(FATAL_ERROR "rustc does not work:\n${notes}")
endif()
separate_arguments(runtime NATIVE_COMMAND "${CMAKE_MATCH_1}")
# The C compiler adds these itself, in the form that suits the link.
list(FILTER runtime EXCLUDE REGEX "^(-lc|-lgcc_s|-lSystem|/defaultlib:.*)$")
set(static_dependencies ${runtime})
if(UNIX AND NOT APPLE)
  # A shared library that holds the static one would otherwise export all of Rust's symbols.
  list(APPEND static_dependencies -Wl,--exclude-libs,libmodsdp.a)
endif()
if(NOT MODSDP_CARRIED_LAPACK)
  list(PREPEND static_dependencies ${lapack})
endif()
